package dev.runline.harness.triage.reduce.machine;

/** The interpreted code did what has no meaning. The message completes "it ...". */
public final class UndefinedBehaviour extends RuntimeException {
    UndefinedBehaviour(String what) {
        super(what, null, false, false);
    }
}
