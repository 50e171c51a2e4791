package dev.runline.harness.process;

import java.io.IOException;

/** An errno. */
public final class SystemCallException extends IOException {
    private static final int ENOEXEC = 8;
    private static final int EPIPE = 32;
    private static final int ESTALE = 116;

    private final int error;

    public SystemCallException(int error) {
        super(Posix.describe(error));
        this.error = error;
    }

    public boolean isBrokenPipe() {
        return error == EPIPE;
    }

    /** The file may be run but is no program: a shell would take it for a script. */
    public boolean isUnknownFormat() {
        return error == ENOEXEC;
    }

    public boolean isStale() {
        return error == ESTALE;
    }
}
