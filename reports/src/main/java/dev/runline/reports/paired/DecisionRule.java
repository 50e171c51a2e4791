package dev.runline.reports.paired;

import dev.runline.reports.alarms.Paired;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.paired.PairedSeries.Reading;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** When a metric needs no more pairs, and the verdicts on a table of them. */
record DecisionRule(Sensitivity sensitivity) {
    /** Sampling ends within the threshold and this much more. */
    private static final double CLOSE = 0.01;

    /** The widest bound that counts as the same, as in {@code compare}. */
    private static final double WIDE = 0.05;

    /** From the most urgent. */
    enum State {
        OPEN,
        /** The same within the wide bound; more pairs would narrow it. */
        ROUGHLY_SAME,
        DECIDED
    }

    /** A change is decided once it would be an alarm even as the only one among {@code count} metrics. */
    State state(Reading reading, int count) {
        LogRatios ratios = reading.ratios();
        if (reading.isClockInDoubt()) {
            return State.OPEN;
        } else if ((ratios.evidence() >= count / sensitivity.falseDiscoveryRate() && matters(ratios))
                || ratios.isWithin(sensitivity.threshold() + CLOSE)) {
            return State.DECIDED;
        }
        return isSame(ratios) ? State.ROUGHLY_SAME : State.OPEN;
    }

    /** In the order of the readings. Benjamini and Hochberg's procedure on e-values holds however they depend. */
    List<Paired> judge(List<Reading> readings) {
        double[] p = readings.stream()
                .mapToDouble(reading -> 1 / reading.ratios().evidence())
                .toArray();
        List<Integer> order = IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        var q = new double[p.length];
        double least = 1;
        for (int rank = p.length; rank > 0; rank--) {
            least = Math.min(least, p[order.get(rank - 1)] * p.length / rank);
            q[order.get(rank - 1)] = least;
        }
        return IntStream.range(0, p.length)
                .mapToObj(i -> verdict(readings.get(i), q[i]))
                .toList();
    }

    private Paired verdict(Reading reading, double q) {
        LogRatios ratios = reading.ratios();
        double shift = ratios.shift();
        Paired.Outcome outcome;
        if (q <= sensitivity.falseDiscoveryRate() && matters(ratios)) {
            outcome = shift > 0 ? Paired.Outcome.HIGHER : Paired.Outcome.LOWER;
        } else {
            outcome = isSame(ratios) && !reading.isClockInDoubt() ? Paired.Outcome.SAME : Paired.Outcome.CANNOT_TELL;
        }
        return new Paired(
                outcome,
                median(reading.before()),
                median(reading.after()),
                Math.exp(shift),
                Math.exp(Math.min(shift, ratios.end(-1))),
                Math.exp(Math.max(shift, ratios.end(1))),
                reading.clock(),
                "",
                q);
    }

    /** Not while the interval itself speaks of a change, which only the number of programs keeps from being an alarm. */
    private boolean isSame(LogRatios ratios) {
        return ratios.isWithin(Math.max(WIDE, sensitivity.threshold() + CLOSE))
                && !(matters(ratios) && ratios.evidence() >= 1 / sensitivity.falseDiscoveryRate());
    }

    private boolean matters(LogRatios ratios) {
        return Math.abs(Math.expm1(ratios.shift())) >= sensitivity.threshold();
    }

    private static double median(List<Double> values) {
        double[] sorted =
                values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
