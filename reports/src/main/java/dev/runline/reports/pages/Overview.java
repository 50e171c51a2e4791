package dev.runline.reports.pages;

import dev.runline.harness.support.json.Json;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.runs.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The front page: every machine, and under that the newest run in full. */
final class Overview {
    private static final int RECENT = 14;
    private static final int PICTURED = 30;

    private Overview() {}

    static Page of(History history) {
        var rows = new ArrayList<List<Entry>>();
        for (String machine : history.machines()) {
            List<StoredRun> runs = withoutOldCommits(history.runs(machine));
            StoredRun last = runs.get(runs.size() - 1);
            String recent = runs.subList(Math.max(0, runs.size() - RECENT), runs.size()).stream()
                    .map(run -> !run.trouble().isEmpty() ? "!" : run.isBad() ? "✗" : "✓")
                    .collect(Collectors.joining());
            rows.add(List.of(
                    Entry.text(machine).to(Addresses.machine(last.machineId())),
                    Entry.state(last).to(Addresses.run(last.id())),
                    Entry.text(Times.show(last.start())).in("code"),
                    Forge.commit(last, last.commit()),
                    Entry.count(last.tests()),
                    Entry.count(runs.size()),
                    Entry.text(recent).in("strip")));
        }
        var machines = new Grid(
                "machines",
                "Machines",
                "Recent runs, oldest first: ✓ good, ✗ failures or an alarm, ! a step broke.",
                List.of("Machine", "Latest run", "Started (UTC)", "Commit", "Tests", "Runs", "Recent runs"),
                rows);
        Map<String, Object> model = Json.of("machines", machines);
        Map<String, Supplier<String>> files = Grid.files(List.of(machines));
        history.latest().ifPresent(heard -> {
            List<StoredRun> runs = withoutOldCommits(history.runs(heard.machineId()));
            StoredRun latest = runs.get(runs.size() - 1);
            Timeline timeline = history.timeline(MachinePage.affordable(runs, PICTURED));
            var page = new RunPage(history, Findings.sinceLast(history, latest), new Trends(timeline));
            model.put("nights", VerdictBar.of(timeline.runs()));
            model.put("means", MeansChart.of(timeline));
            model.put("run", page.model());
            // Even when empty, so that last night's never pass for tonight's.
            page.mainTables().forEach(grid -> files.put(grid.id() + ".csv", grid::csv));
        });
        return Page.of("", "overview", model, files);
    }

    /** Such a run says nothing of the machine's state, and is never its first. */
    private static List<StoredRun> withoutOldCommits(List<StoredRun> runs) {
        return runs.stream()
                .filter(run -> run.id() == runs.get(0).id() || !run.isOfOldCommit())
                .toList();
    }
}
