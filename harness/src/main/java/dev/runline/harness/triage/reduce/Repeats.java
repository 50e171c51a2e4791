package dev.runline.harness.triage.reduce;

import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.time.Duration;

/** A failure that comes and goes would be reduced to nothing, or to another. */
final class Repeats {
    static final String FLAKY = "it fails only sometimes, and only a steady failure can be reduced";
    static final String PASSES = "it passes, so there is nothing to reduce; name the tools under test with --path";

    private static final int AT_MOST = 10;
    private static final int AT_LEAST = 2;
    private static final Duration ENOUGH = Duration.ofMillis(600);

    @FunctionalInterface
    interface Run {
        boolean passes() throws IOException;
    }

    private Repeats() {}

    /** Runs it some more times, of which each must end as the first did. */
    static void require(boolean passed, Run again, String complaint) throws IOException {
        long end = System.nanoTime() + ENOUGH.toNanos();
        for (int run = 1; run <= AT_LEAST || (run <= AT_MOST && System.nanoTime() < end); run++) {
            if (again.passes() != passed) {
                throw new BadInputException(complaint + " (run 1 " + (passed ? "passed" : "failed") + ", and run "
                        + (run + 1) + " did not)");
            }
        }
    }
}
