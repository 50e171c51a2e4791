package dev.runline.reports.pages;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Track;
import dev.runline.reports.runs.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One run in the picture of verdicts over time. Its sizes are percentages of the picture's. */
public record VerdictBar(
        String label,
        String title,
        String link,
        boolean isEmpty,
        double left,
        double width,
        double height,
        double failing) {
    /** So that one failure among thousands of tests still shows. */
    private static final double LEAST_HEIGHT = 8;

    /** Past this, bars are narrower and the picture is no wider. */
    private static final int FEWEST_PLACES = 10;

    static List<VerdictBar> of(List<StoredRun> runs) {
        double most = Math.max(1, runs.stream().mapToInt(StoredRun::tests).max().orElse(0));
        double step = 100.0 / runs.size();
        double width = 80.0 / Math.max(FEWEST_PLACES, runs.size());
        var bars = new ArrayList<VerdictBar>();
        for (StoredRun run : runs) {
            bars.add(new VerdictBar(
                    label(run),
                    label(run) + ": " + Entry.state(run).shown() + ", " + run.tests() + " tests",
                    Addresses.run(run.id()),
                    run.tests() == 0,
                    Trends.rounded((bars.size() + 0.5) * step - width / 2),
                    Trends.rounded(width),
                    run.tests() == 0 ? 100 : Trends.rounded(Math.max(LEAST_HEIGHT, 100 * run.tests() / most)),
                    run.isBad()
                            ? Trends.rounded(Math.max(LEAST_HEIGHT, Math.min(100, 100 * run.failures() / most)))
                            : 0));
        }
        return bars;
    }

    /** Of one test. {@code runs} are the first of the track's. */
    static List<VerdictBar> of(Track track, List<StoredRun> runs) {
        var bars = new ArrayList<VerdictBar>();
        for (VerdictBar whole : of(runs)) {
            Optional<Verdict> verdict = track.verdict(bars.size());
            bars.add(new VerdictBar(
                    whole.label,
                    whole.label + ": " + verdict.map(Verdict::name).orElse("no result"),
                    whole.link,
                    verdict.filter(ran -> ran != Verdict.UNSUPPORTED).isEmpty(),
                    whole.left,
                    whole.width,
                    100,
                    verdict.filter(Verdict::isFailure).isPresent() ? 100 : 0));
        }
        return bars;
    }

    static String label(StoredRun run) {
        return Utf8.withoutControls(run.label()) + ", "
                + Times.show(run.start()).substring(0, "yyyy-mm-dd".length());
    }
}
