package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** A lasting step in a metric. The cause lies after the commit of {@code last}, up to that of {@code first}. */
public record ChangePoint(
        TestName test,
        String metric,
        StoredRun last,
        StoredRun first,
        double before,
        double after,
        Change.Judgement judgement) {
    public static List<ChangePoint> in(Timeline timeline) {
        return in(timeline, Directions.NONE);
    }

    public static List<ChangePoint> in(Timeline timeline, Directions directions) {
        var points = new ArrayList<ChangePoint>();
        timeline.tracks().values().forEach(track -> points.addAll(in(track, timeline.runs(), directions)));
        return points;
    }

    public static List<ChangePoint> in(Track track, List<StoredRun> runs) {
        return in(track, runs, Directions.NONE);
    }

    private static List<ChangePoint> in(Track track, List<StoredRun> runs, Directions asked) {
        Directions directions = asked.backedBy(runs.get(runs.size() - 1).facts());
        var points = new ArrayList<ChangePoint>();
        new TreeMap<>(track.series()).forEach((metric, series) -> {
            Measure measure = Measure.of(metric);
            if (!measure.isWatched() && !directions.declares(metric)) {
                return;
            }
            int[] measured = series.measuredRuns();
            double[] logs = series.logMedians(measured);
            for (Steps.Step step : measure.kind() == Measure.Kind.SIZE ? Steps.exact(logs) : Steps.noisy(logs)) {
                int last = measured[step.at() - 1];
                int first = measured[step.at()];
                if (!(measure.isOfTheBinary() && track.hasSameHash(measure.sibling("hash"), last, first))) {
                    points.add(new ChangePoint(
                            track.name(),
                            metric,
                            runs.get(last),
                            runs.get(first),
                            Math.exp(step.before()),
                            Math.exp(step.after()),
                            directions.judge(metric, step.after() > step.before())));
                }
            }
        });
        return points;
    }

    public double ratio() {
        return after / before;
    }

    /** As {@code git log} takes it. */
    public String range() {
        return last.label() + ".." + first.label();
    }
}
