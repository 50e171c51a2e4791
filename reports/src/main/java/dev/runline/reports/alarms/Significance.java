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
    /** A p-value below which a pair is not called unchanged, if only the history's spikes kept it from being an alarm. */
    private static final double SUSPICIOUS = 0.001;

    private final Sensitivity sensitivity;
    private final Noise noise;
    private final Map<Long, Double> criticalValues = new HashMap<>();

    private record Trial(Pair pair, Basis basis, double margin, double p, boolean suspicious) {}

    private Significance(List<Pair> pairs, Sensitivity sensitivity) {
        this.sensitivity = sensitivity;
        noise = new Noise(pairs);
    }

    /** In the order of the pairs. */
    static List<Change> judge(List<Pair> pairs, Sensitivity sensitivity) {
        var significance = new Significance(pairs, sensitivity);
        List<Trial> trials = pairs.stream().map(significance::trial).toList();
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
                .map(trial -> significance.change(trial, adjusted.getOrDefault(trial.pair, Double.NaN)))
                .toList();
    }

    private Trial trial(Pair pair) {
        if (pair.isExact() && !Double.isNaN(pair.shift)) {
            return new Trial(pair, Basis.EXACT, 0, Double.NaN, false);
        }
        Noise.Estimate estimate = noise.of(pair).orElse(null);
        if (estimate == null) {
            return new Trial(pair, Basis.NONE, Double.NaN, Double.NaN, false);
        }
        double error = Math.sqrt(estimate.variance().value());
        double freedom = estimate.variance().freedom();
        double margin = error
                * criticalValues.computeIfAbsent(
                        Math.round(freedom * 10),
                        tenths -> TDistribution.of(tenths / 10.0).inverseSurvivalProbability(0.025));
        if (pair.sameBinary) {
            return new Trial(pair, estimate.basis(), margin, Double.NaN, false);
        }
        double t = Math.abs(pair.shift) / error;
        double p = 2 * TDistribution.of(freedom).survivalProbability(t);
        double spikeRate = noise.spikeRate(pair, t);
        return new Trial(pair, estimate.basis(), margin, Math.max(p, spikeRate), p < SUSPICIOUS && spikeRate > p);
    }

    private Change change(Trial trial, double q) {
        Pair pair = trial.pair;
        double ratio = Math.exp(pair.shift);
        Judgement judgement;
        if (pair.sameBinary) {
            judgement = Judgement.SAME_BINARY;
        } else if (trial.basis == Basis.NONE) {
            judgement = pair.before == 0 && pair.after == 0 ? Judgement.UNCHANGED : Judgement.CANNOT_TELL;
        } else if (!sensitivity.matters(pair.shift)) {
            judgement = Judgement.UNCHANGED;
        } else if (trial.basis == Basis.EXACT || q <= sensitivity.falseDiscoveryRate()) {
            judgement = pair.measure.isWorse(ratio) ? Judgement.REGRESSED : Judgement.IMPROVED;
        } else {
            judgement = trial.suspicious ? Judgement.CANNOT_TELL : Judgement.UNCHANGED;
        }
        return new Change(
                pair.test,
                pair.metric,
                judgement,
                trial.basis,
                pair.before,
                pair.after,
                ratio,
                Math.exp(pair.shift - trial.margin),
                Math.exp(pair.shift + trial.margin),
                q);
    }
}
