package dev.runline.harness.program.model;

import dev.runline.harness.support.text.Places;
import java.nio.file.Path;

/** A build file says something that runline cannot follow, so its programs are UNSUPPORTED rather than guessed at. */
public final class NotUnderstoodException extends RuntimeException {
    private final boolean placed;

    public NotUnderstoodException(String cause) {
        this(cause, false);
    }

    private NotUnderstoodException(String message, boolean placed) {
        super(message, null, false, false);
        this.placed = placed;
    }

    /** No file's name and no command can hold one. */
    public static void refuseNul(String text) {
        if (text.indexOf(0) >= 0) {
            throw new NotUnderstoodException("there is a NUL character, so this is not text");
        }
    }

    /** The innermost place stays. */
    public NotUnderstoodException at(Path file, int line) {
        return placed ? this : new NotUnderstoodException(Places.show(file) + ":" + line + ": " + getMessage(), true);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
