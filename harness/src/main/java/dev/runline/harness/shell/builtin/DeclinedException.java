package dev.runline.harness.shell.builtin;

import java.io.IOException;

/** A stand-in found, before it wrote anything, that its input is for the real program. */
public final class DeclinedException extends IOException {
    private final byte[] consumed;

    DeclinedException(byte[] consumed) {
        this.consumed = consumed;
    }

    /** What it has already read from stdin. */
    public byte[] consumed() {
        return consumed;
    }
}
