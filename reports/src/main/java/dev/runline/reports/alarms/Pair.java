package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.runs.Measure;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The shift of a {@link Match}, with what is known of its noise. */
final class Pair {
    static final int FEWEST_PAST_RUNS = 5;
    private static final int PAGE_BATCH_BYTES = 256 << 10;

    final TestName test;
    final String metric;
    final Measure measure;
    final String clock;
    final double unseen;
    final double before;
    final double after;
    final boolean sameBinary;
    /** The logarithm of the ratio; NaN if there is none. */
    final double shift;
    /** The variance of one sample, if both sides have several. */
    final Optional<Variance> within;
    /** What turns that into the variance of the shift. */
    final double weight;
    /** The variance of the shift from night to night, if the history has enough nights. */
    final Optional<Variance> between;
    /** The logarithms of the earlier runs' medians. */
    final double[] past;

    private Pair(Match match, double usualSpread, Timeline history) {
        test = match.fresh().name();
        metric = match.metric();
        measure = Measure.of(metric);
        past = match.past(history);
        clock = match.clock();
        unseen = match.unseen();
        before = Robust.median(match.oldSamples());
        after = Robust.median(match.samples());
        sameBinary = measure.isOfTheBinary() && match.hasSameLabel(measure.sibling("hash"));
        if (match.before().isEmpty() || match.after().isEmpty()) {
            shift = Double.NaN;
            weight = Double.NaN;
            within = Optional.empty();
            between = Optional.empty();
            return;
        }
        // A few samples can agree by chance, and would then make an outlier of the next.
        double spread = Math.max(usualSpread, match.spread());
        LogSamples a = match.before().get().withoutOutliers(spread);
        LogSamples b = match.after().get().withoutOutliers(spread);
        shift = b.mean() - a.mean();
        weight = 1.0 / a.size() + 1.0 / b.size();
        int freedom = a.size() + b.size() - 2;
        within = a.size() > 1 && b.size() > 1
                ? Optional.of(new Variance((a.squares() + b.squares()) / freedom, freedom))
                : Optional.empty();
        // Neighbouring differences share a run, so they are worth fewer degrees of freedom than their number.
        between = past.length >= FEWEST_PAST_RUNS
                ? Optional.of(new Variance(Robust.stepVariance(past), 0.6 * (past.length - 1)))
                : Optional.empty();
    }

    static List<Pair> of(List<Match> matches, Timeline history) {
        var usualSpreads = new HashMap<String, Double>();
        matches.stream().collect(Collectors.groupingBy(Match::metric)).forEach((metric, members) -> {
            double[] spreads = members.stream()
                    .mapToDouble(Match::spread)
                    .filter(Double::isFinite)
                    .toArray();
            usualSpreads.put(metric, spreads.length == 0 ? 0 : Robust.median(spreads));
        });
        return matches.stream()
                .map(match -> new Pair(match, usualSpreads.getOrDefault(match.metric(), 0.0), history))
                .toList();
    }

    /** A size is the same each time, unless its samples say otherwise. */
    boolean isExact() {
        return measure.kind() == Measure.Kind.SIZE
                && within.map(variance -> variance.value() <= Variance.FLOOR).orElse(true);
    }

    /** Linux counts a process's pages in batches, so two runs of a small program can differ by this much for no reason. */
    boolean isWithinAPageBatch() {
        return measure.base().equals("peak_memory")
                && before > PAGE_BATCH_BYTES
                && Math.abs(after - before) < PAGE_BATCH_BYTES;
    }
}
