package dev.runline.reports.paired;

import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import dev.runline.reports.alarms.Paired;
import dev.runline.reports.results.TestRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A run's tests, which get the verdicts that are reached in pairs. */
final class Verdicts {
    private final Map<TestName, TestRecord> tests = new LinkedHashMap<>();

    Verdicts(List<TestRecord> records) {
        records.forEach(test -> tests.put(test.name(), test));
    }

    List<TestRecord> tests() {
        return List.copyOf(tests.values());
    }

    Metrics metrics(TestName name) {
        return Optional.ofNullable(tests.get(name)).map(TestRecord::metrics).orElse(Metrics.NONE);
    }

    /** Absent if not all that runs can be seen. */
    Optional<String> hash(VerifiedBuild build) {
        return Optional.ofNullable(metrics(build.test().name()).labels().get(build.method() + ".hash"));
    }

    boolean has(TestName name, String metric) {
        return metrics(name).labels().keySet().stream()
                .anyMatch(label -> Paired.isLabel(label) && label.startsWith(metric + "."));
    }

    /** Adds to the samples that the test has of that metric. */
    void addSample(TestName name, String metric, double value) {
        tests.computeIfPresent(name, (unused, test) -> {
            var samples = new TreeMap<>(test.metrics().samples());
            samples.computeIfPresent(
                    metric,
                    (key, had) -> Stream.concat(had.stream(), Stream.of(value)).toList());
            return new TestRecord(
                    name,
                    test.verdict(),
                    test.elapsed(),
                    test.output(),
                    new Metrics(samples, test.metrics().labels()));
        });
    }

    /** {@code key} is a {@link PairSource}'s name for the metric, and {@code prefix} the method's, as in "llc.". */
    void add(TestName program, String prefix, String key, Paired verdict) {
        int colon = key.lastIndexOf(':');
        TestName name =
                colon < 0 ? program : new TestName(program.suite(), program.path() + ":" + key.substring(0, colon));
        tests.computeIfPresent(name, (unused, test) -> verdict.addTo(test, prefix + key.substring(colon + 1)));
    }

    /** The method has failed in a later run than the one that passed. */
    void fail(VerifiedBuild build, String reason) {
        String prefix = build.method() + ".";
        tests.computeIfPresent(build.test().name(), (name, test) -> {
            var samples = new TreeMap<>(test.metrics().samples());
            samples.keySet().removeIf(metric -> metric.startsWith(prefix));
            Metrics metrics =
                    new Metrics(samples, test.metrics().labels()).withLabel(prefix + "status", Verdict.FAIL.name());
            String output =
                    test.output() + Places.show(build.test().file()) + ": " + build.method() + ": " + reason + "\n";
            return new TestRecord(name, Verdict.FAIL, test.elapsed(), output, metrics);
        });
    }

    /** A verdict that rests on no pairs. */
    static Paired unmeasured(Paired.Outcome outcome, double before, double after) {
        // Two times of one binary differ by noise alone.
        double first = outcome == Paired.Outcome.SAME_BINARY ? after : before;
        return new Paired(outcome, first, after, first == after ? 1 : after / first, Double.NaN, Double.NaN, "", "");
    }

    static Paired exact(double before, double after) {
        double ratio = after / before;
        return new Paired(
                ratio > 1 ? Paired.Outcome.HIGHER : Paired.Outcome.LOWER, before, after, ratio, ratio, ratio, "", "");
    }

    static Paired undecided(Paired verdict) {
        return changed(verdict, Paired.Outcome.CANNOT_TELL, verdict.against());
    }

    static Paired against(Paired verdict, String baseline) {
        return changed(verdict, verdict.outcome(), baseline);
    }

    private static Paired changed(Paired old, Paired.Outcome outcome, String against) {
        return new Paired(
                outcome, old.before(), old.after(), old.ratio(), old.low(), old.high(), old.clock(), against, old.q());
    }
}
