package dev.runline.reports.pages;

import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Rendering;
import dev.runline.reports.alarms.Section;
import java.util.List;
import java.util.Map;

/** A comparison as one file that loads nothing else, with a chart of the intervals. */
public final class ComparisonPage {
    private ComparisonPage() {}

    public static String of(Rendering rendering) {
        Comparison comparison = rendering.comparison();
        boolean unsure = !comparison.with(Change.Judgement.CANNOT_TELL).isEmpty();
        List<Section> sections = Section.of(comparison, comparison.significant(), rendering.commits()).stream()
                .map(section -> new Section(
                        section.title(),
                        section.headings(),
                        section.rows().stream()
                                .map(row -> row.stream().map(AlarmText::oneLine).toList())
                                .toList()))
                .toList();
        return Templates.render(
                "intervals.ftlh",
                Map.of(
                        "before",
                        AlarmText.oneLine(rendering.before()),
                        "after",
                        AlarmText.oneLine(rendering.after()),
                        "headline",
                        Entry.marked(rendering.conclusion(), comparison.hasRegression() ? "bad" : unsure ? "" : "good"),
                        "notes",
                        rendering.notes(),
                        "charts",
                        IntervalChart.of(comparison),
                        "verdicts",
                        sections.stream().filter(ComparisonPage::isOfVerdicts).toList(),
                        "sections",
                        sections.stream()
                                .filter(section -> !isOfVerdicts(section))
                                .toList()));
    }

    /** These come before the charts. */
    private static boolean isOfVerdicts(Section section) {
        return section.title().startsWith("Newly");
    }
}
