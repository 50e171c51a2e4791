package dev.runline.reports.pages;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;

/** The small pictures of a test's last runs that stand beside its name. They are 60 by 14. */
public record Trends(Timeline timeline) {
    static final Trends NONE = new Trends(Timeline.EMPTY);

    /** Changes smaller than this do not fill the picture, or noise would look like news. */
    private static final double LEAST_RANGE = Math.log(1.2);

    /** Two SVG paths: the runs that went well, and a mark for each that failed. */
    public record Spark(String line, String failures, String title) {}

    /** With the run time of the first method under test, or where there is none, with the verdicts alone. */
    Entry beside(Entry entry, TestName test) {
        Track track = timeline.tracks().get(test);
        int runs = timeline.runs().size();
        if (track == null || runs < 2) {
            return entry;
        }
        Optional<String> metric = track.series().keySet().stream()
                .filter(name -> Measure.of(name).base().equals("exec_time"))
                .min(Comparator.comparing((String name) -> name.startsWith("native."))
                        .thenComparing(name -> !name.startsWith("llc."))
                        .thenComparing(Comparator.naturalOrder()));
        double[] logs = IntStream.range(0, runs)
                .mapToDouble(run -> track.verdict(run)
                                .filter(verdict -> !verdict.isFailure())
                                .isEmpty()
                        ? Double.NaN
                        : metric.map(name -> Math.log(
                                        requireNonNull(track.series().get(name)).median(run)))
                                .orElse(0.0))
                .toArray();
        DoubleSummaryStatistics range =
                Arrays.stream(logs).filter(Double::isFinite).summaryStatistics();
        double scale = 12 / Math.max(LEAST_RANGE, range.getMax() - range.getMin());
        var line = new StringBuilder();
        var failures = new StringBuilder();
        int failed = 0;
        for (int run = 0; run < runs; run++) {
            double x = rounded(1 + 58.0 * run / (runs - 1));
            boolean joined = run > 0 && Double.isFinite(logs[run - 1]);
            boolean isLevel = joined && run + 1 < runs && logs[run - 1] == logs[run] && logs[run] == logs[run + 1];
            if (Double.isFinite(logs[run]) && !isLevel) {
                double y = rounded(7 - scale * (logs[run] - (range.getMin() + range.getMax()) / 2));
                line.append(joined ? "L" : "M").append(x).append(' ').append(y).append(joined ? "" : "h0");
            } else if (track.verdict(run).filter(Verdict::isFailure).isPresent()) {
                failures.append('M').append(x).append(" 2v10");
                failed++;
            }
        }
        String title = metric.map(name -> Utf8.withoutControls(name) + "; ").orElse("") + "failed in " + failed
                + " of the last " + runs + " runs";
        return entry.with(new Spark(line.toString(), failures.toString(), title));
    }

    static double rounded(double place) {
        return Math.rint(10 * place) / 10;
    }
}
