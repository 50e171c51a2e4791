package dev.runline.reports.alarms;

import java.util.Arrays;

/** Summaries that a few wild values do not move. */
final class Robust {
    /** The median absolute value of a standard normal variable. */
    static final double QUARTILE = 0.6745;

    private Robust() {}

    static double median(double[] values) {
        return median(values, 0, values.length);
    }

    static double median(double[] values, int from, int to) {
        double[] sorted = Arrays.copyOfRange(values, from, to);
        Arrays.sort(sorted);
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The variance of the difference between neighbours, leaving out the steps and spikes. */
    static double stepVariance(double[] series) {
        var steps = new double[series.length - 1];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = Math.abs(series[i + 1] - series[i]);
        }
        Arrays.sort(steps);
        // Not the median, which is zero for a coarse clock that gives the same reading half of the time.
        double bound = 3.5 * steps[(steps.length - 1) * 7 / 10];
        double sum = 0;
        int count = 0;
        while (count < steps.length && steps[count] <= bound) {
            sum += steps[count] * steps[count];
            count++;
        }
        return sum / count;
    }
}
