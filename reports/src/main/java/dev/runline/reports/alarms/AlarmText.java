package dev.runline.reports.alarms;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Alarms as plain text, for a terminal or a mail. */
public final class AlarmText {
    private AlarmText() {}

    /** Each list is cut to {@code most} entries. */
    public static String of(Comparison comparison, List<Change> changes, List<Commit> commits, int most) {
        return Section.of(comparison, changes, commits).stream()
                .map(each -> section(each.title(), each.headings(), each.rows(), most))
                .collect(Collectors.joining());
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
}
