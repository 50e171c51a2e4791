package dev.runline.reports.results;

import dev.runline.harness.run.Event;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A test's result, or one of its sub-results, as it is kept. */
public record TestRecord(TestName name, Verdict verdict, Duration elapsed, String output, Metrics metrics) {
    /** The label that holds a code of the suite's own. As a label it goes wherever the measurements go. */
    public static final String CODE = "result_code";

    /** The label of a sub-result, which holds the path of its test. */
    static final String PART_OF = "part_of";

    /** The label of a failure, which holds its reason in one line. */
    public static final String REASON = "failure_reason";

    /** The sub-results, named as lit names them, and then the test. */
    public static List<TestRecord> of(Event.TestFinished finished) {
        return of(finished.test().name(), finished.result(), finished.elapsed());
    }

    public static List<TestRecord> of(TestName name, Result result, Duration elapsed) {
        var records = new ArrayList<TestRecord>();
        result.parts()
                .forEach((key, part) -> records.add(of(
                        new TestName(name.suite(), name.path() + ":" + key),
                        part.code(),
                        part.elapsed().orElse(Duration.ZERO),
                        part.output(),
                        part.metrics().withLabel(PART_OF, name.path()))));
        records.add(of(
                name,
                result.code(),
                elapsed,
                result.output(),
                result.failure()
                        .map(failure -> result.metrics().withLabel(REASON, failure.reason()))
                        .orElse(result.metrics())));
        return records;
    }

    static TestRecord of(TestName name, ResultCode code, Duration elapsed, String output, Metrics metrics) {
        return new TestRecord(
                name,
                code.verdict(),
                elapsed,
                output,
                code.isCustom() ? metrics.withLabel(CODE, code.name()) : metrics);
    }

    public ResultCode code() {
        String name = metrics.labels().get(CODE);
        return name == null
                ? ResultCode.of(verdict)
                : new ResultCode(name, verdict, ResultCode.named(name).label());
    }

    public boolean isSubResult() {
        return metrics.labels().containsKey(PART_OF);
    }

    /** Why it failed, in one line. Other tools' results, and those of the first release, have only their output to go by. */
    public String reason() {
        String reason = metrics.labels().getOrDefault(REASON, Exit.why(output));
        return reason.isBlank() ? code().name() : reason;
    }
}
