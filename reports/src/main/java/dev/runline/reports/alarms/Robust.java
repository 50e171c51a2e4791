package dev.runline.reports.alarms;

import java.util.Arrays;
import java.util.List;

/** Summaries that a few wild values do not move. */
final class Robust {
    /** The median absolute value of a standard normal variable. */
    static final double QUARTILE = 0.6745;

    private Robust() {}

    static double median(double[] values) {
        return median(values, 0, values.length);
    }

    static double median(List<Double> values) {
        return median(values.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** A standard deviation that holds even if nearly half of the values lie elsewhere: Rousseeuw and Croux's Qn. */
    static double deviation(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        // The work grows with the square, and a few hundred quantiles say as much as all values.
        int count = Math.min(sorted.length, 300);
        var distances = new double[count * (count - 1) / 2];
        int next = 0;
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < i; j++) {
                distances[next++] = sorted[i * sorted.length / count] - sorted[j * sorted.length / count];
            }
        }
        Arrays.sort(distances);
        return 2.2219 * distances[distances.length / 4];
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
