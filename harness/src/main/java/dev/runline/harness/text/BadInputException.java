package dev.runline.harness.text;

import java.io.IOException;
import java.nio.file.Path;

/** A user's mistake. The message gives the place, the cause and the cure, and is shown without a stack trace. */
public final class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    public static BadInputException at(Path file, int line, String cause) {
        return new BadInputException(Places.show(file) + ":" + line + ": " + cause);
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
