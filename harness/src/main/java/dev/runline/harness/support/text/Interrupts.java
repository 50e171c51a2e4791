package dev.runline.harness.support.text;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;

/** A time-out arrives as an interrupt, which every long loop must notice. */
public final class Interrupts {
    private Interrupts() {}

    public static void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw new UncheckedIOException(new InterruptedIOException());
        }
    }
}
