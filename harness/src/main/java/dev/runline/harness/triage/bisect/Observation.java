package dev.runline.harness.triage.bisect;

/** What a test did at one commit. {@code reason} is one line, and may be empty. */
public record Observation(Kind kind, String reason) {
    public static final Observation GOOD = new Observation(Kind.GOOD, "");

    public enum Kind {
        GOOD,
        BAD,
        /** The commit does not build, or the test could not be run or decided there. */
        UNTESTABLE,
        /** Runs on the same build disagree. */
        FLAKY
    }
}
