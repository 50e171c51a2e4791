package dev.runline.compiler.kal;

/** A failure that has no place in the source: a wrong option, or a file that cannot be read or written. */
final class CommandException extends Exception {
    CommandException(String message) {
        super(message, null, false, false);
    }
}
