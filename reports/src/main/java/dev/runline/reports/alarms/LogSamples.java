package dev.runline.reports.alarms;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The logarithms of one side's samples, sorted. */
final class LogSamples {
    /** How far from the median an outlier lies, in standard deviations and at the least. */
    private static final double OUTLIER = 5;

    private static final double SMALLEST_OUTLIER = 0.05;

    private final double[] logs;

    private LogSamples(double[] logs) {
        this.logs = logs;
    }

    /** Empty unless every sample is above zero. */
    static Optional<LogSamples> of(List<Double> samples) {
        var logs = new double[samples.size()];
        for (int i = 0; i < logs.length; i++) {
            if (samples.get(i) <= 0) {
                return Optional.empty();
            }
            logs[i] = Math.log(samples.get(i));
        }
        Arrays.sort(logs);
        return Optional.of(new LogSamples(logs));
    }

    /** A rough standard deviation of both sides that outliers do not move; NaN if each has one sample. */
    static double spread(LogSamples a, LogSamples b) {
        var distances = new double[a.size() + b.size()];
        int count = 0;
        for (LogSamples side : List.of(a, b)) {
            for (int i = 0; i < side.size(); i++) {
                // The median's own distance says nothing.
                if (2 * i + 1 != side.size()) {
                    distances[count++] = Math.abs(side.logs[i] - side.median());
                }
            }
        }
        return count == 0 ? Double.NaN : Robust.median(distances, 0, count) / Robust.QUARTILE;
    }

    /** Samples far off are dropped only if they are few. Many are how the program behaves, and count as its noise. */
    LogSamples withoutOutliers(double spread) {
        double bound = Math.max(SMALLEST_OUTLIER, OUTLIER * spread);
        int from = 0;
        int to = size();
        while (from < to && median() - logs[from] > bound) {
            from++;
        }
        while (to > from && logs[to - 1] - median() > bound) {
            to--;
        }
        int allowed = Math.max(Math.min(2, (size() - 1) / 2), size() / 4);
        return to - from == size() || size() - (to - from) > allowed
                ? this
                : new LogSamples(Arrays.copyOfRange(logs, from, to));
    }

    int size() {
        return logs.length;
    }

    double mean() {
        double sum = 0;
        for (double log : logs) {
            sum += log;
        }
        return sum / size();
    }

    /** The sum of squared deviations. */
    double squares() {
        double mean = mean();
        double sum = 0;
        for (double log : logs) {
            sum += (log - mean) * (log - mean);
        }
        return sum;
    }

    private double median() {
        return (logs[(size() - 1) / 2] + logs[size() / 2]) / 2;
    }
}
