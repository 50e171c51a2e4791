package dev.runline.harness.run;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The verdict of every test that was found. */
public record Summary(Map<Verdict, List<TestName>> tests, Duration elapsed, Ending ending) {
    public enum Ending {
        COMPLETE,
        MAX_FAILURES,
        MAX_TIME,
        INTERRUPTED
    }

    public List<TestName> with(Verdict verdict) {
        return tests.getOrDefault(verdict, List.of());
    }

    public int total() {
        int total = 0;
        for (List<TestName> names : tests.values()) {
            total += names.size();
        }
        return total;
    }

    public boolean hasFailures() {
        for (Verdict verdict : Verdict.values()) {
            if (verdict.isFailure() && !with(verdict).isEmpty()) {
                return true;
            }
        }
        return false;
    }
}
