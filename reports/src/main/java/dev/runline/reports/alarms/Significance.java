package dev.runline.reports.alarms;

import dev.runline.reports.alarms.Change.Basis;
import dev.runline.reports.alarms.Change.Judgement;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.TDistribution;

/** Judges a table of pairs: a moderated t for each, then Benjamini and Hochberg's procedure over them all. */
final class Significance {
    private final List<Pair> pairs;
    private final Sensitivity sensitivity;
    private final Noise noise;
    private final Drift drift;
    private final Map<Long, Double> criticalValues = new HashMap<>();

    private final IdentityHashMap<Change, Drift.Offset> offsets = new IdentityHashMap<>();

    private record Trial(Pair pair, Basis basis, double margin, double p) {}

    Significance(List<Pair> pairs, Sensitivity sensitivity, boolean disturbed) {
        this.pairs = pairs;
        this.sensitivity = sensitivity;
        noise = new Noise(pairs);
        drift = new Drift(pairs, noise, sensitivity, disturbed);
    }

    List<SharedShift> shifts() {
        return drift.shifts();
    }

    /** What the machine did to one of {@link #changes}; nothing for any other. */
    Drift.Offset offset(Change change) {
        return offsets.getOrDefault(change, Drift.NONE);
    }

    /** In the order of the pairs. */
    List<Change> changes() {
        List<Trial> trials = pairs.stream().map(this::trial).toList();
        List<Trial> tested = trials.stream()
                .filter(trial -> !Double.isNaN(trial.p))
                .sorted(Comparator.comparingDouble(Trial::p))
                .toList();
        var adjusted = new IdentityHashMap<Pair, Double>();
        double q = 1;
        for (int rank = tested.size(); rank > 0; rank--) {
            q = Math.min(q, tested.get(rank - 1).p * tested.size() / rank);
            adjusted.put(tested.get(rank - 1).pair, q);
        }
        return trials.stream()
                .map(trial -> change(trial, adjusted.getOrDefault(trial.pair, Double.NaN)))
                .toList();
    }

    private Trial trial(Pair pair) {
        if (pair.isExact() && !Double.isNaN(pair.shift)) {
            return new Trial(pair, Basis.EXACT, 0, Double.NaN);
        }
        Noise.Estimate estimate = noise.of(pair).orElse(null);
        if (estimate == null) {
            return new Trial(pair, Basis.NONE, Double.NaN, Double.NaN);
        }
        Drift.Offset offset = drift.of(pair);
        Variance variance = estimate.variance().plus(offset.variance(), offset.freedom());
        double error = Math.sqrt(variance.value());
        double margin = error
                * criticalValues.computeIfAbsent(
                        Math.round(variance.freedom() * 10),
                        tenths -> TDistribution.of(tenths / 10.0).inverseSurvivalProbability(0.025));
        if (pair.sameBinary) {
            return new Trial(pair, estimate.basis(), margin, Double.NaN);
        }
        double t = Math.abs(pair.shift - offset.shift()) / error;
        double p = 2 * TDistribution.of(variance.freedom()).survivalProbability(t);
        return new Trial(pair, estimate.basis(), margin, Math.max(p, noise.spikeRate(pair, t)));
    }

    private Change change(Trial trial, double q) {
        Pair pair = trial.pair;
        Judgement judgement = judgement(trial, q);
        boolean isInDoubt = pair.unseen > 0 && (judgement == Judgement.UNCHANGED || judgement == Judgement.CANNOT_TELL);
        double margin = trial.margin + (isInDoubt ? pair.unseen : 0);
        var change = new Change(
                pair.test,
                pair.metric,
                isInDoubt ? Judgement.CANNOT_TELL : judgement,
                trial.basis,
                pair.before,
                pair.after,
                Math.exp(pair.shift),
                Math.exp(pair.shift - margin),
                Math.exp(pair.shift + margin),
                q,
                Math.exp(drift.of(pair).shift()),
                pair.clock,
                "");
        offsets.put(change, drift.of(pair));
        return change;
    }

    private Judgement judgement(Trial trial, double q) {
        Pair pair = trial.pair;
        if (pair.sameBinary) {
            return Judgement.SAME_BINARY;
        } else if (trial.basis == Basis.NONE) {
            // A time of zero was too short for its clock.
            return pair.before == 0 && pair.after == 0 && !pair.measure.isTime()
                    ? Judgement.UNCHANGED
                    : Judgement.CANNOT_TELL;
        }
        Drift.Offset offset = drift.of(pair);
        double net = pair.shift - offset.shift();
        // A shift of unknown cause may be the machine's or not, and a verdict must hold either way.
        double other = offset.unexplained() ? pair.shift : net;
        boolean moved = sensitivity.matters(net)
                && sensitivity.matters(other)
                && net * other > 0
                && Math.abs(other) > trial.margin;
        if (moved
                && !pair.isWithinAPageBatch()
                && (trial.basis == Basis.EXACT || q <= sensitivity.falseDiscoveryRate())) {
            return sensitivity.directions().judge(pair.metric, net > 0);
        }
        return trial.basis == Basis.EXACT
                        || (sensitivity.isSame(net, trial.margin) && sensitivity.isSame(other, trial.margin))
                ? Judgement.UNCHANGED
                : Judgement.CANNOT_TELL;
    }
}
