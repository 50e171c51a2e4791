package dev.runline.reports.alarms;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The noise of each pair's shift, from its own samples, its history and the rest of the table. */
final class Noise {

    private final Map<String, Family> families = new HashMap<>();

    record Estimate(Variance variance, Change.Basis basis) {}

    /**
     * The pairs of one metric.
     *
     * @param spikes how far each earlier run stood out from both its neighbours, in standard deviations, sorted
     */
    private record Family(Variance within, Variance between, List<Double> spikes) {}

    Noise(List<Pair> pairs) {
        pairs.stream().collect(Collectors.groupingBy(pair -> pair.metric)).forEach((metric, members) -> {
            Variance between = Variance.prior(
                    members.stream().flatMap(pair -> pair.between.stream()).toList());
            families.put(
                    metric,
                    new Family(
                            Variance.prior(members.stream()
                                    .flatMap(pair -> pair.within.stream())
                                    .toList()),
                            between,
                            members.stream()
                                    .filter(pair ->
                                            pair.within.isEmpty() && pair.between.isPresent() && !pair.isExact())
                                    .flatMapToDouble(pair -> Arrays.stream(spikes(pair, between)))
                                    .sorted()
                                    .boxed()
                                    .toList()));
        });
    }

    /**
     * How often a run with one sample has stood out this far and then come back. One sample shows no outlier, so no
     * p-value may be lower than this.
     */
    double spikeRate(Pair pair, double deviations) {
        List<Double> spikes = family(pair).spikes;
        if (pair.within.isPresent() || spikes.isEmpty()) {
            return 0;
        }
        int at = Collections.binarySearch(spikes, deviations);
        // Either of the two runs may be the one that stands out.
        return Math.min(1, 2.0 * (spikes.size() - (at < 0 ? -at - 1 : at)) / spikes.size());
    }

    /** Samples taken minutes apart miss what differs from night to night, so the larger estimate counts. */
    Optional<Estimate> of(Pair pair) {
        Family family = family(pair);
        Optional<Estimate> within = pair.within.map(
                each -> new Estimate(each.moderatedBy(family.within).times(pair.weight), Change.Basis.SAMPLES));
        Optional<Estimate> between =
                pair.between.map(each -> new Estimate(each.moderatedBy(family.between), Change.Basis.HISTORY));
        return within.isEmpty()
                        || (between.isPresent()
                                && between.get().variance.value()
                                        > within.get().variance.value())
                ? between
                : within;
    }

    private Family family(Pair pair) {
        return requireNonNull(families.get(pair.metric));
    }

    private static double[] spikes(Pair pair, Variance prior) {
        double deviation =
                Math.sqrt(pair.between.orElseThrow().moderatedBy(prior).value());
        var spikes = new double[pair.past.length - 2];
        for (int i = 0; i < spikes.length; i++) {
            double up = pair.past[i + 1] - pair.past[i];
            double down = pair.past[i + 1] - pair.past[i + 2];
            spikes[i] = up * down > 0 ? Math.min(Math.abs(up), Math.abs(down)) / deviation : 0;
        }
        return spikes;
    }
}
