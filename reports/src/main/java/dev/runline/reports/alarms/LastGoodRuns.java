package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Track;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import dev.runline.reports.runs.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The measurements of programs that are back from failing, each against the last run that has it. */
final class LastGoodRuns {
    /** Bounds the search for a program that has failed for long. */
    private static final int MOST_RUNS = 400;

    private LastGoodRuns() {}

    /** {@code earlier} holds the machine's runs before {@code run}, and {@code before} what it was compared with. */
    static List<Change> changes(
            History history,
            List<StoredRun> earlier,
            List<TestRecord> before,
            Run run,
            Comparison known,
            Function<List<TestRecord>, Comparison> compare) {
        Set<TestName> failed = before.stream()
                .filter(test -> test.verdict().isFailure() || test.verdict() == Verdict.XFAIL)
                .map(TestRecord::name)
                .collect(Collectors.toSet());
        Set<List<?>> judged = known.measured().stream().map(LastGoodRuns::key).collect(Collectors.toSet());
        List<StoredRun> searched = earlier.subList(Math.max(0, earlier.size() - MOST_RUNS), earlier.size());
        var wanted = new TreeMap<Integer, Set<List<?>>>();
        for (TestRecord test : run.tests()) {
            if (!failed.contains(test.name())
                    && SubResults.parent(test).filter(failed::contains).isEmpty()) {
                continue;
            }
            List<String> metrics = test.metrics().samples().keySet().stream()
                    .filter(metric -> Match.isVerified(test, metric) && !judged.contains(List.of(test.name(), metric)))
                    .toList();
            if (!metrics.isEmpty()) {
                long id = history.testId(test.name()).orElseThrow();
                for (Track track : history.timeline(searched, id, id).tracks().values()) {
                    metrics.forEach(metric -> lastGood(track, metric)
                            .ifPresent(at -> wanted.computeIfAbsent(at, key -> new HashSet<>())
                                    .add(List.of(test.name(), metric))));
                }
            }
        }
        var changes = new ArrayList<Change>();
        // Whole runs are compared, so that the other programs show what the machine did in between.
        wanted.forEach((at, keys) -> compare
                .apply(history.load(searched.get(at)).tests())
                .measured()
                .stream()
                .filter(change -> keys.contains(key(change)))
                .forEach(change -> changes.add(change.since(searched.get(at).label()))));
        return changes;
    }

    private static OptionalInt lastGood(Track track, String metric) {
        Track.Series series = track.series().get(metric);
        return series == null
                ? OptionalInt.empty()
                : Arrays.stream(series.measuredRuns())
                        .filter(at -> !Measure.of(metric).method().isEmpty()
                                || !track.verdict(at).equals(Optional.of(Verdict.XFAIL)))
                        .max();
    }

    private static List<?> key(Change change) {
        return List.of(change.test(), change.metric());
    }
}
