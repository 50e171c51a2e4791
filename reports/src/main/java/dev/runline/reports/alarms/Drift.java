package dev.runline.reports.alarms;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * What the machine did between two separate runs: a shift that the measurements share, and a scatter around it that their
 * samples do not show. Identical binaries measure both. Without them, the tests of a metric stand in.
 */
final class Drift {
    private static final int FEWEST_CONTROLS = 3;
    private static final int FEWEST_PEERS = 5;
    /** The logarithm of the shift that a machine may cause where no history says more. */
    private static final double USUAL = Math.log(1.1);
    /** The same for a machine on which programs waited for a processor. */
    private static final double USUAL_IF_DISTURBED = Math.log(1.5);

    /** The share of a burst of load by which two methods of one program may differ. */
    private static final double UNSHARED = 0.25;

    static final Offset NONE = new Offset(0, 0, 1, 0, false);

    private final Noise noise;
    private final Sensitivity sensitivity;
    private final boolean disturbed;
    private final IdentityHashMap<Pair, Offset> offsets = new IdentityHashMap<>();
    private final List<SharedShift> shifts = new ArrayList<>();
    /** The standard deviation of identical binaries beyond their own noise. */
    private double controlScatter;

    /**
     * @param shift the logarithm to take off a pair's
     * @param variance to add to a pair's
     * @param freedom of that variance
     * @param commonError the standard error of the machine's shift, which no number of tests averages out
     * @param unexplained whether the shift may be the compiler's doing
     */
    record Offset(double shift, double variance, double freedom, double commonError, boolean unexplained) {
        Offset widened(double more) {
            return new Offset(shift, variance + more, freedom, commonError, unexplained);
        }
    }

    Drift(List<Pair> pairs, Noise noise, Sensitivity sensitivity, boolean disturbed) {
        this.noise = noise;
        this.sensitivity = sensitivity;
        this.disturbed = disturbed;
        List<Pair> moving = pairs.stream()
                .filter(pair -> drifts(pair.measure) && !Double.isNaN(pair.shift))
                .toList();
        groups(
                        moving.stream().filter(pair -> pair.measure.isTime() && pair.measure.isOfTheBinary()),
                        pair -> pair.clock)
                .forEach(this::byControls);
        groups(
                        moving.stream().filter(pair -> !offsets.containsKey(pair) && !pair.sameBinary),
                        pair -> pair.metric + " " + pair.clock)
                .forEach(this::byPeers);
    }

    Offset of(Pair pair) {
        return offsets.getOrDefault(pair, NONE);
    }

    List<SharedShift> shifts() {
        return shifts;
    }

    private void byControls(List<Pair> timed) {
        List<Pair> controls = timed.stream().filter(pair -> pair.sameBinary).toList();
        if (controls.size() < FEWEST_CONTROLS) {
            return;
        }
        double[] moves = moves(controls);
        double centre = Robust.median(moves);
        // Every control's move is noise, so only the wildest are held back.
        double limit = 4
                * Math.max(
                        Robust.deviation(moves),
                        Robust.median(Arrays.stream(moves)
                                        .map(move -> Math.abs(move - centre))
                                        .toArray())
                                / Robust.QUARTILE);
        double seen = Arrays.stream(moves)
                        .map(move -> Math.pow(Math.min(limit, Math.abs(move - centre)), 2))
                        .sum()
                / (moves.length - 1);
        if (settle(timed, controls, centre, seen, false)) {
            report("", controls, centre, seen, Judgement.SAME_BINARY);
        }
        controlScatter = Math.max(controlScatter, Math.sqrt(Math.max(0, seen - expected(controls))));

        Map<TestName, Pair> own =
                controls.stream().collect(Collectors.toMap(pair -> pair.test, pair -> pair, (first, second) -> first));
        groups(timed.stream().filter(pair -> !pair.sameBinary && own.containsKey(pair.test)), pair -> pair.metric)
                .forEach(pairs -> byOwnControl(pairs, own, centre, seen));
    }

    /**
     * A program's methods run in turns, so load that hit its identical binary hit the others too. Where the table bears
     * that out, each is judged against its own control; otherwise a control that stands out only widens the interval.
     */
    private void byOwnControl(List<Pair> pairs, Map<TestName, Pair> controls, double centre, double seen) {
        Function<Pair, Pair> control = pair -> requireNonNull(controls.get(pair.test));
        double apart = pairs.size() < FEWEST_PEERS
                ? Double.POSITIVE_INFINITY
                : Math.pow(
                        Robust.deviation(pairs.stream()
                                .mapToDouble(pair -> pair.shift - control.apply(pair).shift)
                                .toArray()),
                        2);
        double expected = expected(pairs);
        boolean follows = Math.max(apart, 2 * expected) < seen;
        for (Pair pair : pairs) {
            double burst = control.apply(pair).shift - centre;
            if (follows) {
                double variance = expected(List.of(control.apply(pair)))
                        + Math.max(0, apart - 2 * expected)
                        + Math.pow(UNSHARED * burst, 2);
                offsets.put(pair, new Offset(centre + burst, variance, pairs.size() - 1, 0, false));
            } else if (burst * (pair.shift - centre) > 0) {
                offsets.put(pair, of(pair).widened(Math.max(0, burst * burst - seen)));
            }
        }
    }

    private void byPeers(List<Pair> peers) {
        if (peers.size() < FEWEST_PEERS) {
            if (disturbed && peers.get(0).clock.equals(Match.WALL)) {
                peers.forEach(pair -> offsets.put(
                        pair, new Offset(0, Math.pow(USUAL_IF_DISTURBED / 2, 2), 30, USUAL_IF_DISTURBED / 2, false)));
            }
            return;
        }
        double[] moves = moves(peers);
        double median = Robust.median(moves);
        double seen = Math.pow(Robust.deviation(moves), 2);
        // Where a quarter of the tests stood still while the others clearly moved, the machine did not move them.
        long still = Arrays.stream(moves)
                .filter(move -> Math.abs(move) < Math.abs(median) / 3)
                .count();
        double centre = 4 * still >= moves.length && median * median > 9 * seen ? 0 : median;
        boolean shifted = settle(peers, peers, centre, seen, true);
        if (disturbed && peers.get(0).measure.isTime()) {
            // Load slows a few programs far more than the rest, which the table's scatter does not show.
            peers.forEach(pair -> offsets.put(pair, of(pair).widened(USUAL * USUAL)));
        }
        if (shifted) {
            String metric = peers.get(0).metric;
            boolean unusual = Math.abs(centre) - margin(peers, seen) > usualShift(peers, seen);
            report(
                    metric,
                    peers,
                    centre,
                    seen,
                    unusual ? sensitivity.directions().judge(metric, centre > 0) : Judgement.CANNOT_TELL);
        }
    }

    /** Gives each pair its offset, and returns whether the witnesses' shift is large and sure enough to take off. */
    private boolean settle(List<Pair> pairs, List<Pair> witnesses, double centre, double seen, boolean mayBeReal) {
        boolean shifted = sensitivity.matters(centre) && Math.abs(centre) > margin(witnesses, seen);
        double scatter = mayBeReal && isWithinNoise(witnesses, centre) ? 0 : Math.max(0, seen - expected(witnesses));
        // A shift that is not taken off is noise.
        double variance = scatter + (shifted ? varianceOfMedian(witnesses, seen) : centre * centre);
        double common = mayBeReal ? 0 : Math.hypot(margin(witnesses, seen) / 1.96, shifted ? 0 : centre);
        var offset = new Offset(shifted ? centre : 0, variance, witnesses.size() - 1, common, shifted && mayBeReal);
        pairs.forEach(pair -> offsets.put(pair, offset));
        return shifted;
    }

    private void report(String metric, List<Pair> witnesses, double centre, double seen, Judgement judgement) {
        double margin = margin(witnesses, seen);
        shifts.add(new SharedShift(
                metric,
                witnesses.size(),
                judgement,
                Math.exp(centre),
                Math.exp(centre - margin),
                Math.exp(centre + margin)));
    }

    /** By the history if there is one, and beyond what identical binaries moved. */
    private double usualShift(List<Pair> peers, double seen) {
        double[] nightly = peers.stream()
                .flatMap(pair -> pair.between.stream())
                .mapToDouble(Variance::value)
                .toArray();
        double usual = nightly.length == 0 ? USUAL : 3 * Math.sqrt(Robust.median(nightly));
        double machine = shifts.stream()
                .filter(SharedShift::isOfTheMachine)
                .mapToDouble(shift -> Math.abs(Math.log(shift.ratio())))
                .max()
                .orElse(0);
        // A machine that scatters the tests can also shift them.
        double restless = disturbed
                ? USUAL_IF_DISTURBED
                : Math.min(
                        USUAL_IF_DISTURBED,
                        3 * Math.max(controlScatter, Math.sqrt(Math.max(0, seen - expected(peers)))));
        return machine + Math.max(usual, restless);
    }

    private double margin(List<Pair> witnesses, double seen) {
        return TDistribution.of(witnesses.size() - 1).inverseSurvivalProbability(0.025)
                * Math.sqrt(varianceOfMedian(witnesses, seen));
    }

    private double varianceOfMedian(List<Pair> witnesses, double seen) {
        return Math.PI / 2 * Math.max(seen, expected(witnesses)) / witnesses.size();
    }

    /** The tests that did change widen the table a little, which is no sign of drift. */
    private boolean isWithinNoise(List<Pair> peers, double centre) {
        double[] scores = peers.stream()
                .flatMapToDouble(pair -> noise.of(pair).stream()
                        .mapToDouble(own ->
                                (pair.shift - centre) / Math.sqrt(own.variance().value())))
                .toArray();
        return scores.length >= FEWEST_PEERS && Robust.deviation(scores) < 1.25;
    }

    /** The variance that the pairs' own noise accounts for. */
    private double expected(List<Pair> pairs) {
        return Robust.median(pairs.stream()
                .mapToDouble(pair ->
                        noise.of(pair).map(own -> own.variance().value()).orElse(0.0))
                .toArray());
    }

    private static boolean drifts(Measure measure) {
        return measure.isTime() || measure.kind() == Measure.Kind.SCORE || measure.kind() == Measure.Kind.OTHER;
    }

    private static double[] moves(List<Pair> pairs) {
        return pairs.stream().mapToDouble(pair -> pair.shift).toArray();
    }

    private static Collection<List<Pair>> groups(Stream<Pair> pairs, Function<Pair, String> key) {
        return pairs.collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()))
                .values();
    }
}
