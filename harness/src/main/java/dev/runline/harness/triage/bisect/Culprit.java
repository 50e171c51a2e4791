package dev.runline.harness.triage.bisect;

import java.util.List;

/**
 * What a bisection found for one test.
 *
 * @param commits oldest first; what they are depends on the status
 * @param reason one line: how the test fails, or why no commit is named
 */
public record Culprit(String test, Status status, List<String> commits, String reason) {
    public enum Status {
        /** The first bad commit is the last of the commits, or one of the others, which cannot be tested. */
        FOUND,
        /** As {@link #FOUND}, but the test did not run before those commits, so the fault may be older. */
        ADDED,
        /** The search did not end, and one of the commits is the first bad one. */
        NARROWED,
        FLAKY,
        /** It is not bad at the bad commit. */
        NOT_BAD,
        /** It is bad at the good commit too, or where that one's branch began. */
        NEVER_GOOD,
        /** One of the two ends cannot be tested. */
        UNTESTABLE;

        public boolean namesCulprit() {
            return this == FOUND || this == ADDED;
        }
    }
}
