package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.shell.Transcript;
import dev.runline.harness.support.result.Exit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How a candidate ended.
 *
 * @param line the index, among the test's commands, of the last that was started; negative if none was
 * @param commands those of that line, in order
 * @param product what it left in {@link #PRODUCT}
 */
public record CandidateRun(
        boolean passed,

        int line,
        List<Transcript.Executed> commands,
        String reason,
        Duration time,
        Optional<String> product) {
    public static final String PRODUCT = "%t.product";

    /** The first command that failed, other than by losing its reader. */
    public Optional<Transcript.Executed> cause() {
        return commands.stream()
                .filter(command -> !passed
                        && command.exit()
                                .map(exit -> !exit.succeeded() && exit.signal() != Exit.SIGPIPE)
                                .orElse(true))
                .findFirst();
    }
}
