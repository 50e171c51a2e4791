package dev.runline.reports.alarms;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One side's log samples without their extremes, as Yuen's test takes them.
 *
 * @param squares the sum of squared deviations once the extremes are pulled in to the nearest sample that is kept
 */
record Trimmed(double mean, double squares, int kept) {
    private static final double SMALLEST_OUTLIER = 0.05;

    /** Empty unless every sample is above zero. */
    static Optional<Trimmed> of(List<Double> samples) {
        var logs = new double[samples.size()];
        for (int i = 0; i < logs.length; i++) {
            if (samples.get(i) <= 0) {
                return Optional.empty();
            }
            logs[i] = Math.log(samples.get(i));
        }
        Arrays.sort(logs);
        int size = endsInOutlier(logs) ? logs.length - 1 : logs.length;
        int cut = size / 5;
        double sum = 0;
        double pulledInSum = 0;
        for (int i = 0; i < size; i++) {
            sum += i >= cut && i < size - cut ? logs[i] : 0;
            logs[i] = logs[Math.max(cut, Math.min(size - 1 - cut, i))];
            pulledInSum += logs[i];
        }
        double squares = 0;
        for (int i = 0; i < size; i++) {
            squares += (logs[i] - pulledInSum / size) * (logs[i] - pulledInSum / size);
        }
        return Optional.of(new Trimmed(sum / (size - 2 * cut), squares, size - 2 * cut));
    }

    /** Three or four samples are too few to trim, so there the slowest goes only if it stands far off. */
    private static boolean endsInOutlier(double[] sorted) {
        int last = sorted.length - 1;
        return (last == 2 || last == 3)
                && sorted[last] - sorted[last - 1] > Math.max(SMALLEST_OUTLIER, 4 * (sorted[last - 1] - sorted[0]));
    }
}
