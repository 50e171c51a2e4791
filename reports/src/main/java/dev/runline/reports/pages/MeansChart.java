package dev.runline.reports.pages;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Each method's run time against native over a row of runs, on a logarithmic axis. Places are percentages. */
public record MeansChart(List<Tick> ticks, List<Line> lines) {
    private static final String NATIVE = "native.exec_time";

    public record Tick(double place, String label) {}

    public record Line(String method, List<Point> points) {}

    /** It is {@code joined} to the point before it unless a run between them has none. */
    public record Point(double x, double y, boolean joined, String title) {}

    static MeansChart of(Timeline timeline) {
        var logs = new TreeMap<String, double[]>();
        timeline.tracks().values().stream()
                .flatMap(track -> track.series().keySet().stream())
                .distinct()
                .filter(metric -> metric.endsWith(".exec_time") && !metric.equals(NATIVE))
                .forEach(metric -> logs.put(Measure.of(metric).method(), logMeans(timeline, metric)));
        logs.values().removeIf(means -> Arrays.stream(means).noneMatch(Double::isFinite));
        DoubleSummaryStatistics range = DoubleStream.concat(
                        DoubleStream.of(-0.02, 0.02),
                        logs.values().stream().flatMapToDouble(Arrays::stream).filter(Double::isFinite))
                .summaryStatistics();
        DoubleUnaryOperator place =
                log -> Trends.rounded(92 - 78 * (log - range.getMin()) / (range.getMax() - range.getMin()));
        var lines = new ArrayList<Line>();
        logs.forEach((method, means) -> lines.add(new Line(
                Utf8.withoutControls(method),
                IntStream.range(0, means.length)
                        .filter(run -> Double.isFinite(means[run]))
                        .mapToObj(run -> new Point(
                                Trends.rounded(10 + 89 * (run + 0.5) / means.length),
                                place.applyAsDouble(means[run]),
                                run > 0 && Double.isFinite(means[run - 1]),
                                Utf8.withoutControls(method) + " " + times(means[run]) + " at "
                                        + VerdictBar.label(timeline.runs().get(run))))
                        .toList())));
        List<Tick> ticks = DoubleStream.of(0, range.getMin(), range.getMax())
                .filter(log -> log == 0 || Math.abs(place.applyAsDouble(log) - place.applyAsDouble(0)) > 14)
                .mapToObj(log -> new Tick(place.applyAsDouble(log), times(log)))
                .toList();
        return new MeansChart(ticks, lines);
    }

    /** Always of the same programs, those of both the first and the last run with any, or a mean would move as they come and go. */
    private static double[] logMeans(Timeline timeline, String metric) {
        int runs = timeline.runs().size();
        List<double[]> ratios = timeline.tracks().values().stream()
                .filter(track ->
                        track.series().containsKey(metric) && track.series().containsKey(NATIVE))
                .map(track -> IntStream.range(0, runs)
                        .mapToDouble(run -> Math.log(
                                requireNonNull(track.series().get(metric)).median(run)
                                        / requireNonNull(track.series().get(NATIVE))
                                                .median(run)))
                        .toArray())
                .toList();
        int[] measured = IntStream.range(0, runs)
                .filter(run -> ratios.stream().anyMatch(logs -> Double.isFinite(logs[run])))
                .toArray();
        List<double[]> lasting = ratios.stream()
                .filter(logs ->
                        measured.length > 0 && Double.isFinite(logs[measured[0]] + logs[measured[measured.length - 1]]))
                .toList();
        return IntStream.range(0, runs)
                .mapToDouble(run -> lasting.stream()
                        .mapToDouble(logs -> logs[run])
                        .average()
                        .orElse(Double.NaN))
                .toArray();
    }

    private static String times(double log) {
        return Decimals.fixed(Math.exp(log), 2) + "×";
    }
}
