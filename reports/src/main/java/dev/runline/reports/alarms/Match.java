package dev.runline.reports.alarms;

import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A metric that a test has in both runs, perhaps under two spellings.
 *
 * @param clock as in {@link Change}
 * @param unseen the size of a change that its clock may have missed, as a logarithm
 */
record Match(
        TestRecord old,
        TestRecord fresh,
        String metric,
        String clock,
        List<Double> oldSamples,
        List<Double> samples,
        double unseen) {
    static final String WALL = "wall";
    static final String PROCESSOR = "processor";

    /** Those that are worth judging. {@code disturbed} says that programs of either run waited for a processor. */
    static List<Match> of(TestRecord old, TestRecord fresh, boolean disturbed, Directions directions) {
        var matches = new ArrayList<Match>();
        fresh.metrics().samples().forEach((metric, samples) -> {
            String oldMetric = old.metrics().samples().containsKey(metric) ? metric : otherSpelling(metric);
            List<Double> oldSamples = old.metrics().samples().get(oldMetric);
            Measure measure = Measure.of(metric);
            if (oldSamples == null
                    || !(isVerified(old, metric) && isVerified(fresh, metric))
                    || !(directions.declares(metric)
                            || isJudged(measure, fresh, Math.min(oldSamples.size(), samples.size())))) {
                return;
            }
            if (disturbed && ProcessorTime.canStandIn(old, oldMetric) && ProcessorTime.canStandIn(fresh, metric)) {
                matches.add(new Match(
                        old,
                        fresh,
                        metric,
                        PROCESSOR,
                        ProcessorTime.samples(old, oldMetric),
                        ProcessorTime.samples(fresh, metric),
                        0));
            } else {
                // Another tool's run time may be of either clock.
                String clock = ProcessorTime.samples(fresh, metric).isEmpty() ? "" : WALL;
                matches.add(new Match(old, fresh, metric, clock, oldSamples, samples, 0));
            }
        });
        return matches;
    }

    /** A program that failed may have stopped early. Only a metric with a method was verified by itself. */
    static boolean isVerified(TestRecord test, String metric) {
        return !Measure.of(metric).method().isEmpty()
                || (!test.verdict().isFailure() && test.verdict() != Verdict.XFAIL);
    }

    Match byWallTime() {
        return new Match(
                old,
                fresh,
                metric,
                WALL,
                old.metrics().samples().getOrDefault(metric, List.of()),
                fresh.metrics().samples().getOrDefault(metric, List.of()),
                0);
    }

    Match doubting(double size) {
        return new Match(old, fresh, metric, clock, oldSamples, samples, size);
    }

    Optional<LogSamples> before() {
        return LogSamples.of(oldSamples);
    }

    Optional<LogSamples> after() {
        return LogSamples.of(samples);
    }

    /** NaN if the samples give none. */
    double spread() {
        return before().flatMap(a -> after().map(b -> LogSamples.spread(a, b))).orElse(Double.NaN);
    }

    boolean hasSameLabel(String name) {
        String value = fresh.metrics().labels().getOrDefault(name, "");
        return !value.isEmpty() && value.equals(old.metrics().labels().get(name));
    }

    /** The logarithms of the earlier runs' medians. */
    double[] past(Timeline history) {
        Track track = history.tracks().get(fresh.name());
        if (track == null) {
            return new double[0];
        } else if (clock.equals(PROCESSOR)) {
            return ProcessorTime.past(track, metric);
        }
        Track.Series series = track.series().getOrDefault(metric, track.series().get(otherSpelling(metric)));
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
}
