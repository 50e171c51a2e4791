package dev.runline.harness.support.regex.posix;

/** A regular expression that is malformed or past a limit. */
public final class RegexException extends Exception {
    private final boolean pastLimit;

    RegexException(String message, boolean pastLimit) {
        super(message, null, false, false);
        this.pastLimit = pastLimit;
    }

    /** Whether the expression is well formed, but too big or too deep. */
    public boolean pastLimit() {
        return pastLimit;
    }
}
