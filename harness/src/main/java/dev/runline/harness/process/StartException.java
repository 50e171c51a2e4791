package dev.runline.harness.process;

import java.io.IOException;

/** The system refused to start a command: the test's fault or the tool's, and not the harness's. */
public final class StartException extends IOException {
    public StartException(IOException cause) {
        super(cause.getMessage(), cause);
    }

    public boolean isUnknownFormat() {
        return getCause() instanceof SystemCallException e && e.isUnknownFormat();
    }
}
