package dev.runline.reports.pages;

import dev.runline.harness.support.text.Decimals;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Findings;
import java.util.ArrayList;
import java.util.List;

/** The tables that say what changed between two runs. */
final class ChangeGrids {
    private final Findings findings;
    private final TestLinks links;

    ChangeGrids(Findings findings, TestLinks links) {
        this.findings = findings;
        this.links = links;
    }

    List<Grid> all() {
        Comparison comparison = findings.comparison();
        return List.of(
                transitions("newly-failing", "Newly failing", comparison.newlyFailing(), "bad"),
                transitions("newly-passing", "Newly passing", comparison.newlyPassing(), "good"),
                transitions("added", "Added", comparison.added(), ""),
                transitions("removed", "Removed", comparison.removed(), ""),
                changes("changes", "Significant changes", comparison.significant()),
                new Grid(
                        "means",
                        "Geometric means",
                        "",
                        List.of("Metric", "Change", "95% interval", "Tests"),
                        comparison.means().stream()
                                .map(mean -> List.of(
                                        Entry.text(mean.metric()),
                                        Entry.change(mean.ratio()),
                                        interval(mean.low(), mean.ratio(), mean.high(), mean.interval()),
                                        Entry.count(mean.count())))
                                .toList()),
                new Grid(
                        "commits",
                        "Commits",
                        "",
                        List.of("Commit", "Author", "Subject"),
                        findings.commits().stream()
                                .map(commit -> List.of(
                                        Forge.commit(findings.stored(), commit.id()),
                                        Entry.text(commit.author()),
                                        Entry.text(commit.subject())))
                                .toList()));
    }

    /** The alarms, then the rest by the size of the change. */
    Grid everyMeasurement() {
        var changes = new ArrayList<>(findings.comparison().measured());
        changes.sort(Change.BY_WEIGHT);
        return changes("measurements", "Every measurement", changes);
    }

    private Grid transitions(String id, String title, List<Comparison.Transition> transitions, String tone) {
        return new Grid(
                id,
                title,
                "",
                List.of("Test", "Before", "After"),
                transitions.stream()
                        .map(each -> List.of(
                                links.transcript(each.test()),
                                Entry.text(each.before()),
                                Entry.marked(each.after(), tone)))
                        .toList());
    }

    private Grid changes(String id, String title, List<Change> changes) {
        return new Grid(
                id,
                title,
                changes.stream().anyMatch(change -> change.shared() != 1) ? "Changes are net of drift." : "",
                List.of("Test", "Change", "Metric", "Verdict", "95% interval", "Before", "After"),
                changes.stream()
                        .map(change -> List.of(
                                links.trend(change.test(), change.metric()),
                                Entry.change(change.net())
                                        .in(Entry.judgement(change.judgement()).tone()),
                                Entry.text(change.metric()),
                                Entry.judgement(change),
                                interval(
                                        change.low() / change.shared(),
                                        change.net(),
                                        change.high() / change.shared(),
                                        change.interval()),
                                Entry.measured(change.metric(), change.before()),
                                Entry.measured(change.metric(), change.after())))
                        .toList());
    }

    private static Entry interval(double low, double ratio, double high, String shown) {
        if (!Double.isFinite(high)) {
            return Entry.MISSING;
        }
        // Ratios in the CSV, as in the column of changes.
        return Entry.text(Decimals.fixed(low, 4) + " to " + Decimals.fixed(high, 4))
                .showing(shown)
                .withBar(low, ratio, high);
    }
}
