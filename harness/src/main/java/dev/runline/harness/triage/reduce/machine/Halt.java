package dev.runline.harness.triage.reduce.machine;

/** Ends a run before its function returns, as when its steps are used up. */
final class Halt extends RuntimeException {
    Halt() {
        super(null, null, false, false);
    }
}
