package dev.runline.harness.console;

import dev.runline.harness.support.result.Verdict;
import java.util.Set;

/**
 * What the console shows.
 *
 * @param results which tests get a line as they finish
 * @param transcripts which tests also get their transcript
 * @param listed verdicts whose tests are listed at the end, besides the failures
 */
public record Display(Extent results, Extent transcripts, Set<Verdict> listed, Set<Extra> extras) {
    public static final Display PLAIN = new Display(Extent.ALL, Extent.OFF, Set.of(), Set.of());

    public enum Extent {
        OFF,
        FAILED,
        ALL;

        boolean covers(Verdict verdict) {
            return this == ALL || (this == FAILED && verdict.isFailure());
        }
    }

    public enum Extra {
        /** Only on a terminal. */
        PROGRESS_BAR,
        TERSE_SUMMARY,
        /** The slowest tests and a histogram. */
        TIMES,
        /** Name each test by its file, from the working folder. */
        RELATIVE_PATHS
    }

    boolean has(Extra extra) {
        return extras.contains(extra);
    }
}
