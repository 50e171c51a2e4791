package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.TestName;
import java.time.Duration;
import java.util.List;

/**
 * What to run, in order, and when to give up.
 *
 * @param excluded tests that were found and then filtered out
 * @param maxFailures zero for no limit
 * @param maxTime zero for no limit
 */
public record Plan(List<TestCase> tests, List<TestName> excluded, int jobs, int maxFailures, Duration maxTime) {
    public static Plan of(List<TestCase> tests, int jobs) {
        return new Plan(tests, List.of(), jobs, 0, Duration.ZERO);
    }

    public int workers() {
        return Math.min(jobs, tests.size());
    }
}
