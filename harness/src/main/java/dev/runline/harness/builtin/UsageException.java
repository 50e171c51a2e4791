package dev.runline.harness.builtin;

import java.io.IOException;

/** A command of lit's shell was called in a way that ends the whole script, whatever {@code not} or {@code ||} say. */
public final class UsageException extends IOException {
    public UsageException(String message) {
        super(message);
    }
}
