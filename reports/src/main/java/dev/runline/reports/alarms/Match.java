package dev.runline.reports.alarms;

import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A metric that a test has in both runs, perhaps under two spellings. */
record Match(
        TestRecord old,
        String oldMetric,
        TestRecord fresh,
        String metric,
        Optional<LogSamples> before,
        Optional<LogSamples> after) {
    /** Those that are worth judging. */
    static List<Match> of(TestRecord old, TestRecord fresh) {
        var matches = new ArrayList<Match>();
        fresh.metrics().samples().forEach((metric, samples) -> {
            String oldMetric = old.metrics().samples().containsKey(metric) ? metric : otherSpelling(metric);
            List<Double> oldSamples = old.metrics().samples().get(oldMetric);
            Measure measure = Measure.of(metric);
            boolean verified = !measure.method().isEmpty() || (ranWell(old) && ranWell(fresh));
            if (oldSamples != null
                    && verified
                    && isJudged(measure, fresh, Math.min(oldSamples.size(), samples.size()))) {
                matches.add(
                        new Match(old, oldMetric, fresh, metric, LogSamples.of(oldSamples), LogSamples.of(samples)));
            }
        });
        return matches;
    }

    /** NaN if the samples give none. */
    double spread() {
        return before.isPresent() && after.isPresent() ? LogSamples.spread(before.get(), after.get()) : Double.NaN;
    }

    boolean hasSameLabel(String name) {
        String value = fresh.metrics().labels().getOrDefault(name, "");
        return !value.isEmpty() && value.equals(old.metrics().labels().get(name));
    }

    /** The logarithms of the earlier runs' medians. */
    double[] past(Timeline history) {
        Track track = history.tracks().get(fresh.name());
        Track.Series series = track == null
                ? null
                : track.series().getOrDefault(metric, track.series().get(otherSpelling(metric)));
        return series == null ? new double[0] : series.logMedians(series.measuredRuns());
    }

    /** So that lit's file can be compared with LNT's. */
    private static String otherSpelling(String metric) {
        return metric.equals("exec_time") ? "execution_time" : metric.equals("execution_time") ? "exec_time" : metric;
    }

    private static boolean isJudged(Measure measure, TestRecord test, int samples) {
        return switch (measure.kind()) {
            case CPU_TIME -> !test.metrics().samples().containsKey(measure.sibling("exec_time"));
            // Someone who takes several samples of a figure is timing it. A lone count may be better either way.
            case OTHER -> samples > 1;
            default -> true;
        };
    }

    private static boolean ranWell(TestRecord test) {
        return !test.verdict().isFailure() && test.verdict() != Verdict.XFAIL;
    }
}
