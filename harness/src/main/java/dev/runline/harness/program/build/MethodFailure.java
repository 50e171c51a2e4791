package dev.runline.harness.program.build;

import dev.runline.harness.run.Verdict;

/** Why a method did not pass. */
public final class MethodFailure extends Exception {
    private final Verdict verdict;

    public MethodFailure(Verdict verdict, String cause) {
        super(cause, null, false, false);
        this.verdict = verdict;
    }

    public Verdict verdict() {
        return verdict;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
