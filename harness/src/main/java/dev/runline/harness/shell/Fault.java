package dev.runline.harness.shell;

import dev.runline.harness.process.Exit;
import java.util.Optional;

/**
 * What went wrong in a script.
 *
 * @param line in the test, or 0 for a command of the suite's configuration
 * @param command the RUN line, ready for a shell
 * @param exit absent if no command got as far as ending
 * @param reason one line
 * @param inTest whether the test or the suite is at fault, rather than what a tool printed
 */
public record Fault(int line, String command, Optional<Exit> exit, String reason, boolean inTest) {
    Fault(RunLine line, Exit exit, String reason) {
        this(line.number(), line.text(), Optional.of(exit), reason, false);
    }

    /** A command that cannot be run as it is written. */
    static Fault refusal(RunLine line, String message) {
        return new Fault(
                line.number(),
                line.text(),
                Optional.empty(),
                message.lines().findFirst().orElse(""),
                true);
    }
}
