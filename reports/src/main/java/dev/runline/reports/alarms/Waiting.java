package dev.runline.reports.alarms;

import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.List;

/**
 * What processor time leaves out. A program may wait longer because the machine is busier, or because it now sleeps or
 * waits for a disk, and only the other programs can tell which.
 */
final class Waiting {
    private static final double STEADY = Math.log(1.05);
    private static final double LARGE = Math.log(1.25);
    private static final int FEWEST_TESTS = 5;

    private Waiting() {}

    /** With wall time for those that alone wait longer or shorter, and with a doubt for those that may. */
    static List<Match> weigh(List<Match> matches) {
        List<Match> timed =
                matches.stream().filter(match -> !Double.isNaN(change(match))).toList();
        double[] identical = timed.stream()
                .filter(match -> match.hasSameLabel(Measure.of(match.metric()).sibling("hash")))
                .mapToDouble(Waiting::change)
                .toArray();
        double[] witnesses = identical.length > 0 || timed.size() < FEWEST_TESTS
                ? identical
                : timed.stream().mapToDouble(Waiting::change).toArray();
        double[] sizes = Arrays.stream(witnesses).map(Math::abs).sorted().toArray();
        boolean isSteady = sizes.length > 0 && sizes[sizes.length * 3 / 4] < STEADY;
        double machine = identical.length > 0 ? Robust.median(identical) : 0;
        return matches.stream()
                .map(match -> {
                    double own = change(match) - machine;
                    return !(Math.abs(own) > LARGE)
                            ? match
                            : isSteady ? match.byWallTime() : match.doubting(Math.abs(own));
                })
                .toList();
    }

    /** The logarithm of how much more its wall time grew than its processor time; NaN unless it is judged by that. */
    private static double change(Match match) {
        return match.clock().equals(Match.PROCESSOR)
                ? Math.log(ProcessorTime.share(match.old(), match.metric())
                        / ProcessorTime.share(match.fresh(), match.metric()))
                : Double.NaN;
    }
}
