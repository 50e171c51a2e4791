package dev.runline.reports.pages;

import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.GeometricMean;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The intervals of one metric on a common logarithmic axis. Places run from 0 to 100, with no change at 50. */
public record IntervalChart(String metric, List<Tick> ticks, List<Row> rows, int omitted) {
    /** Past this a browser drags. */
    private static final int MOST_ROWS = 1000;

    private static final double[] REACHES = {1.02, 1.05, 1.1, 1.2, 1.5, 2, 4, 10};

    public record Tick(long place, String label) {}

    /** One line of the chart, which has no bar if there is no ratio. */
    public record Row(
            String name,
            String change,
            String interval,
            String verdict,
            String tone,
            String detail,
            @Nullable Bar bar) {}

    /** An end that lies beyond the axis is at 0 or 100. */
    public record Bar(double low, double middle, double high) {}

    /** The metrics with the worst news first. */
    static List<IntervalChart> of(Comparison comparison) {
        Map<String, List<Change>> byMetric = comparison.measured().stream()
                .sorted(Change.BY_WEIGHT)
                .collect(Collectors.groupingBy(Change::metric, LinkedHashMap::new, Collectors.toList()));
        Map<String, GeometricMean> means =
                comparison.means().stream().collect(Collectors.toMap(GeometricMean::metric, mean -> mean));
        return byMetric.entrySet().stream()
                .filter(metric -> metric.getValue().stream().anyMatch(IntervalChart::isWorthDrawing))
                .map(metric -> of(metric.getValue(), Optional.ofNullable(means.get(metric.getKey()))))
                .toList();
    }

    /** For a run's page: the top of the first few charts. */
    static List<IntervalChart> leading(Comparison comparison) {
        return of(comparison).stream()
                .filter(chart -> Measure.of(chart.metric).base().equals("exec_time")
                        || chart.rows.stream().anyMatch(row -> row.tone.equals("bad")))
                .filter(chart -> !chart.metric.startsWith("native."))
                .limit(2)
                .map(chart -> new IntervalChart(
                        chart.metric, chart.ticks, chart.rows.subList(0, Math.min(7, chart.rows.size())), 0))
                .toList();
    }

    private static boolean isWorthDrawing(Change change) {
        return change.judgement() != Change.Judgement.SAME_BINARY && change.bound() > 0;
    }

    private static IntervalChart of(List<Change> changes, Optional<GeometricMean> mean) {
        double reach = reach(changes);
        var rows = new ArrayList<Row>();
        mean.ifPresent(all -> rows.add(new Row(
                "Geometric mean",
                Measure.percent(all.ratio()),
                all.interval(),
                "of " + all.count() + " tests",
                "mean",
                "",
                bar(all.low(), all.ratio(), all.high(), reach))));
        changes.stream()
                .limit(MOST_ROWS)
                .forEach(change -> rows.add(new Row(
                        AlarmText.oneLine(change.test().toString()),
                        Entry.change(change.net()).shown(),
                        change.interval(),
                        Entry.judgement(change).shown(),
                        Entry.judgement(change).tone(),
                        Entry.measured(change.metric(), change.before()).shown() + " to "
                                + Entry.measured(change.metric(), change.after())
                                        .shown() + (change.clock().isEmpty() ? "" : ", " + change.clock()),
                        bar(change.low() / change.shared(), change.net(), change.high() / change.shared(), reach))));
        List<Tick> ticks = IntStream.rangeClosed(-2, 2)
                .mapToObj(step -> new Tick(
                        50 + 22L * step,
                        step == 0
                                ? "0"
                                : Measure.percent(Math.pow(reach, step / 2.0)).replace(".0%", "%")))
                .toList();
        return new IntervalChart(
                AlarmText.oneLine(changes.get(0).metric()), ticks, rows, Math.max(0, changes.size() - MOST_ROWS));
    }

    /** The ratio at the last tick: enough for every alarm and most intervals, so that one wild test does not flatten the rest. */
    private static double reach(List<Change> changes) {
        double[] bounds = changes.stream()
                .mapToDouble(Change::bound)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double alarms = changes.stream()
                .filter(Change::isSignificant)
                .mapToDouble(Change::bound)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double needed = 1 + Math.max(alarms, bounds[bounds.length * 4 / 5]);
        return Arrays.stream(REACHES)
                .filter(reach -> reach >= needed)
                .findFirst()
                .orElse(REACHES[REACHES.length - 1]);
    }

    private static @Nullable Bar bar(double low, double ratio, double high, double reach) {
        if (!Double.isFinite(ratio)) {
            return null;
        }
        boolean known = Double.isFinite(low) && Double.isFinite(high);
        return new Bar(place(known ? low : ratio, reach), place(ratio, reach), place(known ? high : ratio, reach));
    }

    private static double place(double ratio, double reach) {
        return Math.rint(10 * Math.max(0, Math.min(100, 50 + 44 * Math.log(ratio) / Math.log(reach)))) / 10;
    }
}
