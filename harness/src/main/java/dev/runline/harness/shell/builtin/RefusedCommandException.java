package dev.runline.harness.shell.builtin;

import java.io.IOException;

/** A command of lit's shell was called in a way that ends the whole script, whatever {@code not} or {@code ||} say. */
public final class RefusedCommandException extends IOException {
    public RefusedCommandException(String message) {
        super(message);
    }
}
