package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.time.Duration;

/** A test's result as it is kept. */
public record TestRecord(TestName name, Verdict verdict, Duration elapsed, String output, Metrics metrics) {
    public static TestRecord of(Event.TestFinished finished) {
        Result result = finished.result();
        return new TestRecord(
                finished.test().name(), result.verdict(), finished.elapsed(), result.output(), result.metrics());
    }
}
