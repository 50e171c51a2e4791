package dev.runline.harness.support.result;

/** What became of a test, in the order of the summary. The names and labels are lit's, which CI scripts look for. */
public enum Verdict {
    EXCLUDED("Excluded", false),
    SKIPPED("Skipped", false),
    UNSUPPORTED("Unsupported", false),
    PASS("Passed", false),
    FLAKYPASS("Passed With Retry", false),
    XFAIL("Expectedly Failed", false),
    /** The test or the harness is at fault, so nothing is known about the tool. */
    UNRESOLVED("Unresolved", true),
    TIMEOUT("Timed Out", true),
    FAIL("Failed", true),
    XPASS("Unexpectedly Passed", true);

    private final String label;
    private final boolean failure;

    Verdict(String label, boolean failure) {
        this.label = label;
        this.failure = failure;
    }

    public String label() {
        return label;
    }

    public boolean isFailure() {
        return failure;
    }

    /** Whether the test was so much as looked at. */
    public boolean wasReached() {
        return this != EXCLUDED && this != SKIPPED;
    }

    /** The verdict of a test that was expected to fail. */
    public Verdict expectingFailure() {
        return this == PASS || this == FLAKYPASS ? XPASS : this == FAIL ? XFAIL : this;
    }
}
