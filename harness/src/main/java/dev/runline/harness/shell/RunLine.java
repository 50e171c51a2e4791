package dev.runline.harness.shell;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A command line with its substitutions made.
 *
 * @param number its line in the test, or 0 if it comes from the suite's configuration
 */
public record RunLine(Path file, int number, String text) {
    public RunLine with(String otherText) {
        return new RunLine(file, number, otherText);
    }

    Failure failure(Exit exit, String reason) {
        return new Failure(file, number, text, Optional.of(exit), reason);
    }

    /** For a command that cannot be run as it is written, and so has no exit. */
    Failure refusal(String message) {
        return new Failure(
                file,
                number,
                text,
                Optional.empty(),
                message.lines().findFirst().orElse(""));
    }

    String place() {
        return number > 0 ? "RUN: at line " + number : "preamble command line";
    }
}
