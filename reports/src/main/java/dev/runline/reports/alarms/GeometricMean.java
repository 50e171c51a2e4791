package dev.runline.reports.alarms;

import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A metric's ratio over all tests, net of the machine's drift where identical binaries show it.
 *
 * @param low the 95% interval, with {@code high}; NaN if the noise of a test is unknown
 *
 */
public record GeometricMean(String metric, int count, double ratio, double low, double high) {
    /** Of each metric that several tests have, unless nothing of it can have changed. */
    static List<GeometricMean> of(List<Change> measured, Function<Change, Drift.Offset> offsets) {
        var byMetric = new TreeMap<String, List<Change>>();
        measured.stream()
                .filter(change -> change.against().isEmpty()
                        && (isSameBinary(change) || (change.ratio() > 0 && Double.isFinite(change.ratio()))))
                .forEach(change -> byMetric.computeIfAbsent(change.metric(), key -> new ArrayList<>())
                        .add(change));
        return byMetric.values().stream()
                .filter(changes -> changes.size() > 1)
                .filter(changes -> changes.stream()
                        .anyMatch(change ->
                                !isSameBinary(change) && (change.ratio() != 1 || change.basis() != Change.Basis.EXACT)))
                .map(changes -> ofMetric(changes, offsets))
                .toList();
    }

    private static GeometricMean ofMetric(List<Change> changes, Function<Change, Drift.Offset> offsets) {
        String metric = changes.get(0).metric();

        double sum = 0;
        double variance = 0;
        double commonError = 0;

        // An identical binary counts as exactly 1.
        for (Change change :
                changes.stream().filter(each -> !isSameBinary(each)).toList()) {
            sum += Math.log(offsets.apply(change).unexplained() ? change.ratio() : change.net());
            variance += change.error() * change.error();
            commonError += offsets.apply(change).commonError();
        }
        double mean = sum / changes.size();
        double margin = 1.96 * Math.sqrt(variance + commonError * commonError) / changes.size();
        return new GeometricMean(
                metric, changes.size(), Math.exp(mean), Math.exp(mean - margin), Math.exp(mean + margin));
    }

    /** Such as "+1.1% to +2.0%". */
    public String interval() {
        return low == high
                ? "exact"
                : Double.isFinite(high) ? Measure.percent(low) + " to " + Measure.percent(high) : "unknown";
    }

    private static boolean isSameBinary(Change change) {
        return change.judgement() == Change.Judgement.SAME_BINARY;
    }
}
