package dev.runline.harness.triage.reduce.ir;

/** IR that may be valid, but whose meaning is not known here. The message names the construct. */
public final class UnknownIrException extends RuntimeException {
    public UnknownIrException(String what) {
        super(what, null, false, false);
    }
}
