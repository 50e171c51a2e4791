package dev.runline.reports.paired;

import java.util.Arrays;

/**
 * The logarithms of B to A of the pairs so far, and what they show of the true shift.
 *
 * <p>The order within a pair is random. So if the sides do not differ, each sign is the toss of a coin, whatever the
 * noise. The evidence is the wealth of someone who started with 1 and bet on every sign. By Ville's inequality it ever
 * reaches 1/p with a probability of at most p, however often one looks.
 */
final class LogRatios {
    /** A value that far out gets the whole stake. The wealth is the mean over each scale with each stake. */
    private static final double[] SCALES = {0.002, 0.01, 0.03, 0.1};

    private static final double[] STAKES = {0.15, 0.35, 0.65, 0.95};

    /** The evidence that puts a shift outside one end of the 95% interval. */
    private static final double EXCLUDED = 2 / 0.05;

    /** Stands for the ratio to a measurement of zero. */
    private static final double FARTHEST = Math.log(1e9);

    private static final double RESOLUTION = 1e-5;

    private final double[] values;

    LogRatios(double[] values) {
        this.values = values;
    }

    static double of(double before, double after) {
        return before == after
                ? 0
                : before > 0 && after > 0 ? Math.log(after / before) : Math.copySign(FARTHEST, after - before);
    }

    /** Against there being no shift. */
    double evidence() {
        return (evidence(0, 1) + evidence(0, -1)) / 2;
    }

    /** Whether the 95% interval lies within that fraction either way. */
    boolean isWithin(double bound) {
        return evidence(Math.log1p(bound), -1) >= EXCLUDED
                && (bound >= 1 || evidence(Math.log1p(-bound), 1) >= EXCLUDED);
    }

    /** The lower end of the 95% interval for -1 and the upper for 1; NaN while there are too few pairs. */
    double end(int side) {
        double outside = side * 2 * FARTHEST;
        double inside = -outside;
        if (evidence(outside, -side) < EXCLUDED) {
            return Double.NaN;
        }
        while (Math.abs(outside - inside) > RESOLUTION) {
            double middle = (outside + inside) / 2;
            if (evidence(middle, -side) >= EXCLUDED) {
                outside = middle;
            } else {
                inside = middle;
            }
        }
        return outside;
    }

    /** The mean of the middle half. */
    double shift() {
        return Arrays.stream(values)
                .sorted()
                .skip(values.length / 4)
                .limit(values.length - 2 * (values.length / 4))
                .average()
                .orElse(Double.NaN);
    }

    /** The mean distance from the shift. */
    double spread() {
        double shift = shift();
        return Arrays.stream(values)
                .map(value -> Math.abs(value - shift))
                .average()
                .orElse(0);
    }

    /** That the true shift is above the given one for direction 1, or below it for -1. */
    private double evidence(double shift, int direction) {
        double sum = 0;
        for (double scale : SCALES) {
            for (double stake : STAKES) {
                double wealth = 1;
                int exponent = 0;
                for (double value : values) {
                    wealth *= 1 + stake * Math.max(-1, Math.min(1, direction * (value - shift) / scale));
                    // Thousands of pairs would leave the range of a double.
                    if (wealth > 0x1p100 || wealth < 0x1p-100) {
                        int taken = Math.getExponent(wealth);
                        exponent += taken;
                        wealth = Math.scalb(wealth, -taken);
                    }
                }
                sum += Math.scalb(wealth, exponent);
            }
        }
        return sum / (SCALES.length * STAKES.length);
    }
}
