package dev.runline.reports.alarms;

import java.util.Map;

/**
 * When a difference is an alarm.
 *
 * @param falseDiscoveryRate the share of alarms that may be false, on average
 * @param threshold the smallest change that matters, as a fraction
 */
public record Sensitivity(double falseDiscoveryRate, double threshold, Directions directions) {
    public static final Sensitivity DEFAULT = new Sensitivity(0.05, 0.01);
    /** An interval that reaches further than this, and than the threshold, does not show that nothing changed. */
    private static final double WIDEST_SAME = 0.05;

    public Sensitivity(double falseDiscoveryRate, double threshold) {
        this(falseDiscoveryRate, threshold, Directions.NONE);
    }

    /** With the directions that a run's facts declare. */
    public Sensitivity backedBy(Map<String, String> facts) {
        return new Sensitivity(falseDiscoveryRate, threshold, directions.backedBy(facts));
    }

    boolean matters(double logRatio) {
        return logRatio != 0 && Math.abs(Math.expm1(logRatio)) >= threshold - 1e-9;
    }

    /** Whether a shift that is known to within the margin is known to be small. */
    boolean isSame(double logRatio, double margin) {
        return Math.expm1(Math.abs(logRatio) + margin) <= Math.max(WIDEST_SAME, threshold);
    }
}
