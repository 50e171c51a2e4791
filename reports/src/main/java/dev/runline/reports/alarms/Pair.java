package dev.runline.reports.alarms;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A metric that a test has in both runs, with what is known of its noise. */
final class Pair {
    static final int FEWEST_PAST_RUNS = 5;

    final TestName test;
    final String metric;
    final Measure measure;
    final double before;
    final double after;
    final boolean sameBinary;
    /** The logarithm of the ratio; NaN if there is none. */
    final double shift;
    /** The variance of one sample, if both sides have several. */
    final Optional<Variance> within;
    /** What turns that into the variance of the shift. */
    final double weight;
    /** The variance of the shift from night to night, if the history has enough nights. */
    final Optional<Variance> between;
    /** The logarithms of the earlier runs' medians. */
    final double[] past;

    private Pair(TestRecord old, String oldMetric, TestRecord fresh, String metric, double[] past) {
        test = fresh.name();
        this.metric = metric;
        this.past = past;
        measure = Measure.of(metric);
        before = old.metrics().value(oldMetric).orElseThrow();
        after = fresh.metrics().value(metric).orElseThrow();
        String hash = fresh.metrics().labels().getOrDefault(measure.sibling("hash"), "");
        sameBinary = measure.isOfTheBinary()
                && !hash.isEmpty()
                && hash.equals(old.metrics().labels().get(measure.sibling("hash")));
        Trimmed a = Trimmed.of(requireNonNull(old.metrics().samples().get(oldMetric)))
                .orElse(null);
        Trimmed b = Trimmed.of(requireNonNull(fresh.metrics().samples().get(metric)))
                .orElse(null);
        if (a == null || b == null) {
            shift = Double.NaN;
            weight = Double.NaN;
            within = Optional.empty();
            between = Optional.empty();
            return;
        }
        shift = b.mean() - a.mean();
        weight = 1.0 / a.kept() + 1.0 / b.kept();
        int freedom = a.kept() + b.kept() - 2;
        within = a.kept() > 1 && b.kept() > 1
                ? Optional.of(new Variance((a.squares() + b.squares()) / freedom, freedom))
                : Optional.empty();
        // Neighbouring differences share a run, so they are worth fewer degrees of freedom than their number.
        between = past.length >= FEWEST_PAST_RUNS
                ? Optional.of(new Variance(Robust.stepVariance(past), 0.6 * (past.length - 1)))
                : Optional.empty();
    }

    static List<Pair> of(TestRecord old, TestRecord fresh, Timeline history) {
        var pairs = new ArrayList<Pair>();
        Track track = history.tracks().get(fresh.name());
        for (String metric : fresh.metrics().samples().keySet()) {
            String oldMetric = old.metrics().samples().containsKey(metric) ? metric : otherSpelling(metric);
            if (old.metrics().samples().containsKey(oldMetric)) {
                Track.Series series = track == null
                        ? null
                        : track.series().getOrDefault(metric, track.series().get(otherSpelling(metric)));
                var pair = new Pair(
                        old,
                        oldMetric,
                        fresh,
                        metric,
                        series == null ? new double[0] : series.logMedians(series.measuredRuns()));
                if (pair.isWorthJudging(old, fresh)) {
                    pairs.add(pair);
                }
            }
        }
        return pairs;
    }

    /** So that lit's file can be compared with LNT's. */
    private static String otherSpelling(String metric) {
        return metric.equals("exec_time") ? "execution_time" : metric.equals("execution_time") ? "exec_time" : metric;
    }

    private boolean isWorthJudging(TestRecord old, TestRecord fresh) {
        if (measure.method().isEmpty() && !(ranWell(old) && ranWell(fresh))) {
            return false;
        }
        return switch (measure.kind()) {
            case CPU_TIME -> !fresh.metrics().samples().containsKey(measure.sibling("exec_time"));
            // Someone who takes several samples of a figure is timing it. A lone count may be better either way.
            case OTHER -> within.isPresent();
            default -> true;
        };
    }

    private static boolean ranWell(TestRecord test) {
        return !test.verdict().isFailure() && test.verdict() != Verdict.XFAIL;
    }

    /** A size is the same each time, unless its samples say otherwise. */
    boolean isExact() {
        return measure.kind() == Measure.Kind.SIZE
                && within.map(variance -> variance.value() <= Variance.FLOOR).orElse(true);
    }
}
