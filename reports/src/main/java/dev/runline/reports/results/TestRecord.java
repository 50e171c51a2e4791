package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import java.time.Duration;

/** A test's result as it is kept. */
public record TestRecord(TestName name, Verdict verdict, Duration elapsed, String output, Metrics metrics) {
    public static TestRecord of(Event.TestFinished finished) {
        Result result = finished.result();
        return new TestRecord(
                finished.test().name(), result.verdict(), finished.elapsed(), result.output(), result.metrics());
    }
}
