package dev.runline.reports.alarms;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Alarms as plain text, for a terminal or a mail. */
public final class AlarmText {
    private AlarmText() {}

    /** Each list is cut to {@code most} entries. */
    public static String of(Comparison comparison, List<Change> changes, List<Commit> commits, int most) {
        return transitions("Newly failing", comparison.newlyFailing(), most)
                + transitions("Newly passing", comparison.newlyPassing(), most)
                + transitions("Added", comparison.added(), most)
                + transitions("Removed", comparison.removed(), most)
                + section(
                        changes.stream().allMatch(Change::isSignificant) ? "Significant changes" : "Measurements",
                        List.of("test", "metric", "before", "after", "ratio", "95% interval", "verdict"),
                        changes.stream().map(AlarmText::row).toList(),
                        most)
                + section(
                        "Commits",
                        List.of(),
                        commits.stream()
                                .map(commit ->
                                        List.of(Commit.abbreviate(commit.id()), commit.author(), commit.subject()))
                                .toList(),
                        most);
    }

    public static String of(List<ChangePoint> points, List<Flip> flips) {
        return section(
                        "Change points",
                        List.of("test", "metric", "change", "verdict", "commits", "runs"),
                        points.stream()
                                .map(point -> List.of(
                                        point.test().toString(),
                                        point.metric(),
                                        Measure.percent(point.ratio()),
                                        point.judgement().words(),
                                        point.range(),
                                        point.last().id() + " to "
                                                + point.first().id()))
                                .toList(),
                        Integer.MAX_VALUE)
                + section(
                        "Tests that flip without a cause",
                        List.of("test", "flips", "evidence", "run"),
                        flips.stream()
                                .map(flip -> List.of(
                                        flip.test().toString(),
                                        Integer.toString(flip.flips()),
                                        flip.evidence(),
                                        Long.toString(flip.latest().id())))
                                .toList(),
                        Integer.MAX_VALUE);
    }

    /** Aligned columns under a title; nothing if there are no rows. */
    public static String section(String title, List<String> headings, List<List<String>> rows, int most) {
        if (rows.isEmpty()) {
            return "";
        }
        List<List<String>> lines = Stream.concat(
                        Stream.of(headings).filter(row -> !row.isEmpty()),
                        rows.stream().limit(most))
                .map(row -> row.stream().map(AlarmText::oneLine).toList())
                .toList();
        var widths = new int[lines.get(0).size()];
        lines.forEach(line -> Arrays.setAll(
                widths,
                column -> Math.max(widths[column], Math.min(80, line.get(column).length()))));
        var text = new StringBuilder(title + " (" + rows.size() + "):\n");
        for (List<String> line : lines) {
            var padded = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                padded.append("  ")
                        .append(line.get(column))
                        .append(" "
                                .repeat(Math.max(
                                        0, widths[column] - line.get(column).length())));
            }
            text.append(padded.toString().stripTrailing()).append('\n');
        }
        return text + (rows.size() > most ? "  and " + (rows.size() - most) + " more\n" : "") + "\n";
    }

    /** So that a name can neither steer a terminal nor add a line. */
    public static String oneLine(String text) {
        return Utf8.withoutControls(text).replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    }

    private static String transitions(String title, List<Comparison.Transition> transitions, int most) {
        return section(
                title,
                List.of(),
                transitions.stream()
                        .map(each -> List.of(each.test().toString(), each.before() + " -> " + each.after()))
                        .toList(),
                most);
    }

    private static List<String> row(Change change) {
        Measure measure = Measure.of(change.metric());
        return List.of(
                change.test().toString(),
                change.metric(),
                measure.show(change.before()),
                measure.show(change.after()),
                ratio(change.ratio()),
                change.basis() == Change.Basis.EXACT ? "exact" : ratio(change.low()) + " to " + ratio(change.high()),
                change.judgement().words());
    }

    private static String ratio(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : "?";
    }
}
