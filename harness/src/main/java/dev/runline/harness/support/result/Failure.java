package dev.runline.harness.support.result;

import dev.runline.harness.support.text.Places;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where and why a test failed, for whoever must say so without the transcript.
 *
 * @param line from 1, or 0 for the whole file
 * @param command ready for a shell; empty if no command is at fault
 * @param exit how that command ended, if it did
 * @param reason one line
 */
public record Failure(Path file, int line, String command, Optional<Exit> exit, String reason) {
    public static Failure of(Path file, int line, String reason) {
        return new Failure(
                file, line, "", Optional.empty(), reason.lines().findFirst().orElse(""));
    }

    /** As a compiler would say it. */
    public String message() {
        return Places.show(file) + (line > 0 ? ":" + line : "") + ": " + reason;
    }
}
