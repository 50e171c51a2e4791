package dev.runline.harness.support.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;

/** A user's mistake. The message gives the place, the cause and the cure, and is shown without a stack trace. */
public final class BadInputException extends RuntimeException {
    private int line;
    private String reason = "";

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    public static BadInputException at(Path file, int line, String cause) {
        var mistake = new BadInputException(Places.show(file) + ":" + line + ": " + cause);
        mistake.line = line;
        mistake.reason = cause;
        return mistake;
    }

    /** Present if its place is a whole line. */
    public OptionalInt line() {
        return reason.isEmpty() ? OptionalInt.empty() : OptionalInt.of(line);
    }

    /** The message without that place. */
    public String reason() {
        return reason.isEmpty() ? String.valueOf(getMessage()) : reason;
    }

    public static BadInputException at(Path file, int line, int column, String cause) {
        return new BadInputException(Places.show(file) + ":" + line + ":" + column + ": " + cause);
    }

    public static BadInputException in(Path file, String cause) {
        return new BadInputException(Places.show(file) + ": " + cause);
    }

    public static BadInputException in(Path file, String action, IOException cause) {
        return new BadInputException(Places.show(file) + ": cannot " + action + ": " + Places.reason(cause), cause);
    }
}
