package dev.runline.reports.pages;

import dev.runline.harness.support.json.Json;
import dev.runline.reports.alarms.ChangePoint;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Track;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A hundred runs of a machine. A trend page loads a script for each block, and a night changes only the last ones.
 * Scripts are the one kind of data that a page may load from a folder.
 *
 * @param context the block's runs, and on each side those that its change points depend on
 * @param from the block's first run in {@code context}
 */
record TrendBlock(int number, List<StoredRun> context, int from, int to) {
    private static final int SIZE = 100;
    private static final int MARGIN = 12;

    static int count(List<StoredRun> runs) {
        return (runs.size() + SIZE - 1) / SIZE;
    }

    static TrendBlock of(List<StoredRun> runs, int number) {
        int start = Math.max(0, number * SIZE - MARGIN);
        int end = Math.min(runs.size(), (number + 1) * SIZE);
        return new TrendBlock(
                number, runs.subList(start, Math.min(runs.size(), end + MARGIN)), number * SIZE - start, end - start);
    }

    static String fileName(int number) {
        return "runs-" + number + ".js";
    }

    /** A test without measurements that never failed has nothing to show, and there may be tens of thousands. */
    boolean covers(Track track) {
        return (track.failedAmong(to)
                        && IntStream.range(from, to)
                                .anyMatch(run -> track.verdict(run).isPresent()))
                || track.series().values().stream()
                        .anyMatch(
                                series -> IntStream.range(from, to).anyMatch(run -> !Float.isNaN(series.median(run))));
    }

    /** {@code track} is over {@link #context}. */
    String script(Track track) {
        int[] present = IntStream.range(from, to)
                .filter(run -> track.verdict(run).isPresent()
                        || !context.get(run).trouble().isEmpty())
                .toArray();
        var metrics = new TreeMap<String, Object>();
        track.series()
                .forEach((metric, series) -> metrics.put(
                        metric,
                        Json.of(
                                "unit", Measure.of(metric).unit(),
                                "values",
                                        Arrays.stream(present)
                                                .mapToObj(run -> series.low(run) < series.high(run)
                                                        ? List.of(series.median(run), series.low(run), series.high(run))
                                                        : List.of(series.median(run)))
                                                .toList())));
        Set<Long> own = context.subList(from, to).stream().map(StoredRun::id).collect(Collectors.toSet());
        List<?> points = ChangePoint.in(track, context).stream()
                .filter(point -> own.contains(point.first().id()))
                .map(point -> Json.of(
                        "metric",
                        point.metric(),
                        "run",
                        point.first().id(),
                        "change",
                        Measure.percent(point.ratio()),
                        "verdict",
                        point.judgement().words(),
                        "range",
                        point.range()))
                .toList();
        List<?> runs = Arrays.stream(present)
                .mapToObj(context::get)
                .map(run -> List.of(run.id(), run.start().getEpochSecond(), run.label()))
                .toList();
        return "addRuns(" + Json.compact(Json.of("runs", runs, "metrics", metrics, "points", points)) + ");\n";
    }
}
