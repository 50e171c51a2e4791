package dev.runline.cli.history;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Why a comparison could not have found a regression. A gate that compared nothing must not pass. */
final class BlindSpot {
    private BlindSpot() {}

    static Optional<String> of(List<TestRecord> before, List<TestRecord> after, Comparison comparison) {
        Set<TestName> ranAfter = ran(after).map(TestRecord::name).collect(Collectors.toSet());
        List<TestRecord> common =
                ran(before).filter(test -> ranAfter.contains(test.name())).toList();
        if (common.isEmpty()) {
            return Optional.of("no test ran in both");
        } else if (!comparison.measured().isEmpty()) {
            return Optional.empty();
        }
        return common.stream()
                .filter(test -> test.verdict() == Verdict.PASS)
                .flatMap(test -> test.metrics().samples().keySet().stream())
                .filter(metric -> Measure.of(metric).isWatched())
                .findFirst()
                .map(metric -> "the second has no numbers for any of the first's metrics, such as '" + metric + "'");
    }

    private static Stream<TestRecord> ran(List<TestRecord> tests) {
        return tests.stream().filter(test -> test.verdict() != Verdict.UNSUPPORTED);
    }
}
