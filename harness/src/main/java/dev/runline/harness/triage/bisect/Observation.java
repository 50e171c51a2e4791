package dev.runline.harness.triage.bisect;

/** What a test did at one commit. {@code reason} is one line, and may be empty. */
public record Observation(Kind kind, String reason) {
    public static final Observation GOOD = new Observation(Kind.GOOD, "");

    /** A test does not fail at a commit that lacks it or does not support it. */
    public static final Observation NOT_RUN = new Observation(Kind.GOOD, "there is no such test, or it is unsupported");

    /** For a branch that began before an older fault was mended, and fails for that reason. */
    static final Observation INHERITED = new Observation(Kind.GOOD, "it has a fault that was mended elsewhere");

    /** Whether it is a failure with another message than that one's, apart from paths and numbers. */
    boolean failsOtherwiseThan(Observation other) {
        return kind == Kind.BAD && !words().equals(other.words());
    }

    private String words() {
        return reason.replaceAll("\\S*[/\\d]\\S*", "");
    }

    public enum Kind {
        GOOD,
        BAD,
        /** The commit does not build, or the test could not be run or decided there. */
        UNTESTABLE,
        /** Runs on the same build disagree. */
        FLAKY
    }
}
