package dev.runline.reports.alarms;

import dev.runline.reports.history.Track;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** User plus system time, which stands in for wall time where programs had to wait for a processor. */
final class ProcessorTime {
    /** How far wall time and processor time may be apart in a program that has one processor to itself. */
    private static final double UNDISTURBED = 1.05;
    /** A program that computes for less of its time than this is waiting by itself. */
    private static final double LEAST_BUSY = 0.1;

    private ProcessorTime() {}

    /** Whether most of a run's programs took longer than they computed. */
    static boolean isDisturbed(List<TestRecord> tests) {
        double[] shares = tests.stream()
                .flatMapToDouble(
                        test -> test.metrics().samples().keySet().stream().mapToDouble(metric -> share(test, metric)))
                .filter(share -> share >= LEAST_BUSY)
                .sorted()
                .toArray();
        return shares.length > 0 && shares[shares.length / 2] < 1 / UNDISTURBED;
    }

    /** Whether the test has processor times for this wall time, and neither sleeps nor runs in several threads. */
    static boolean canStandIn(TestRecord test, String metric) {
        double share = share(test, metric);
        return share >= LEAST_BUSY && share <= UNDISTURBED;
    }

    /** Empty unless the metric is a run time that has them. */
    static List<Double> samples(TestRecord test, String metric) {
        Measure measure = Measure.of(metric);
        if (measure.kind() != Measure.Kind.RUN_TIME) {
            return List.of();
        }
        List<Double> user = test.metrics().samples().getOrDefault(measure.sibling("user_time"), List.of());
        List<Double> system = test.metrics().samples().getOrDefault(measure.sibling("system_time"), List.of());
        return IntStream.range(0, user.size())
                .mapToObj(i -> user.get(i) + (i < system.size() ? system.get(i) : 0))
                .toList();
    }

    /** The logarithms of the earlier runs' medians. */
    static double[] past(Track track, String metric) {
        Track.Series user = track.series().get(Measure.of(metric).sibling("user_time"));
        Track.Series system = track.series().get(Measure.of(metric).sibling("system_time"));
        return user == null
                ? new double[0]
                : Arrays.stream(user.measuredRuns())
                        .mapToDouble(run -> Math.log(
                                user.median(run) + (system != null && system.median(run) > 0 ? system.median(run) : 0)))
                        .toArray();
    }

    /** Of the wall time; NaN if unknown. */
    static double share(TestRecord test, String metric) {
        List<Double> samples = samples(test, metric);
        return samples.isEmpty()
                ? Double.NaN
                : Robust.median(samples) / test.metrics().value(metric).orElseThrow();
    }
}
