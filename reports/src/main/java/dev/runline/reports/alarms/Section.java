package dev.runline.reports.alarms;

import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.runs.Measure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** One table of a comparison, for the terminal, Markdown and the single page to lay out. */
public record Section(String title, List<String> headings, List<List<String>> rows) {
    /** Those that have rows. {@code changes} are the measurements to list. */
    public static List<Section> of(Comparison comparison, List<Change> changes, List<Commit> commits) {
        return Stream.of(
                        transitions("Newly failing", comparison.newlyFailing()),
                        transitions("Newly passing", comparison.newlyPassing()),
                        transitions("Added", comparison.added()),
                        transitions("Removed", comparison.removed()),
                        changes(changes),
                        means(comparison.means()),
                        new Section(
                                "Commits",
                                List.of(),
                                commits.stream()
                                        .map(commit -> List.of(
                                                Commit.abbreviate(commit.id()), commit.author(), commit.subject()))
                                        .toList()))
                .filter(section -> !section.rows.isEmpty())
                .toList();
    }

    static Section changes(List<Change> changes) {
        boolean shifted = changes.stream().anyMatch(change -> change.shared() != 1);
        boolean clocks = changes.stream()
                        .map(Change::clock)
                        .filter(clock -> !clock.isEmpty())
                        .distinct()
                        .count()
                > 1;
        var columns = new LinkedHashMap<String, Function<Change, String>>();
        columns.put("test", change -> change.test().toString());
        columns.put("metric", Change::metric);
        if (clocks) {
            columns.put("clock", Change::clock);
        }
        columns.put("before", change -> value(change, change.before()));
        columns.put("after", change -> value(change, change.after()));
        columns.put("ratio", change -> ratio(change.ratio()));
        if (shifted) {
            columns.put("net", change -> ratio(change.net()));
        }
        columns.put(
                "95% interval", change -> interval(change.low() / change.shared(), change.high() / change.shared()));
        columns.put("verdict", Change::verdict);
        return new Section(
                changes.stream().allMatch(Change::isSignificant) ? "Significant changes" : "Measurements",
                List.copyOf(columns.keySet()),
                changes.stream()
                        .map(change -> columns.values().stream()
                                .map(column -> column.apply(change))
                                .toList())
                        .toList());
    }

    private static Section means(List<GeometricMean> means) {
        return new Section(
                "Geometric means",
                List.of("metric", "tests", "ratio", "95% interval"),
                means.stream()
                        .map(mean -> List.of(
                                mean.metric(),
                                Integer.toString(mean.count()),
                                ratio(mean.ratio()),
                                interval(mean.low(), mean.high())))
                        .toList());
    }

    private static Section transitions(String title, List<Comparison.Transition> transitions) {
        return new Section(
                title,
                List.of(),
                transitions.stream()
                        .map(each -> List.of(each.test().toString(), each.before() + " -> " + each.after()))
                        .toList());
    }

    private static String value(Change change, double value) {
        return Double.isFinite(value) ? Measure.of(change.metric()).show(value) : "?";
    }

    private static String interval(double low, double high) {
        return low == high ? "exact" : Double.isFinite(high) ? ratio(low) + " to " + ratio(high) : "unknown";
    }

    private static String ratio(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : "?";
    }
}
