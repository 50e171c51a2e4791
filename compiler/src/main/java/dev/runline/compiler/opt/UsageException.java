package dev.runline.compiler.opt;

/** A wrong command line. The message is complete, as it is to be printed. */
final class UsageException extends Exception {
    UsageException(String message) {
        super(message, null, false, false);
    }
}
