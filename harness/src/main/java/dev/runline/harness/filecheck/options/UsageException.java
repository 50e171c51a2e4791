package dev.runline.harness.filecheck.options;

/** A command line that a tool refuses. The message is the whole text for stderr. */
public final class UsageException extends Exception {
    private final int status;

    public UsageException(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
