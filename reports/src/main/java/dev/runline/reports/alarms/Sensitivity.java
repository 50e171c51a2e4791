package dev.runline.reports.alarms;

/**
 * When a difference is an alarm.
 *
 * @param falseDiscoveryRate the share of alarms that may be false, on average
 * @param threshold the smallest change that matters, as a fraction
 */
public record Sensitivity(double falseDiscoveryRate, double threshold) {
    public static final Sensitivity DEFAULT = new Sensitivity(0.05, 0.01);

    boolean matters(double logRatio) {
        return logRatio != 0 && Math.abs(Math.expm1(logRatio)) >= threshold - 1e-9;
    }
}
