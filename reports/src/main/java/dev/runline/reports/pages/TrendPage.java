package dev.runline.reports.pages;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Track;
import dev.runline.reports.runs.Measure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One test on one machine: its verdicts, a chart of each metric over all runs, and the last runs as a table. */
final class TrendPage {
    private static final int RECENT = 12;
    private static final int MOST_COLUMNS = 12;

    private TrendPage() {}

    /** {@code track} is over the context of the last block that has the test. */
    static Page of(Track track, TrendBlock block) {
        StoredRun any = block.context().get(0);
        List<String> metrics = track.series().keySet().stream()
                .sorted(Comparator.comparing(
                                (String metric) -> Measure.of(metric).kind())
                        .thenComparing(metric -> metric.startsWith("native."))
                        .thenComparing(metric -> !metric.startsWith("llc."))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        List<String> columns = metrics.stream()
                .filter(metric -> Measure.of(metric).kind() != Measure.Kind.CPU_TIME)
                .limit(MOST_COLUMNS)
                .toList();
        var rows = new ArrayList<List<Entry>>();
        for (int run = block.to() - 1; run >= 0 && rows.size() < RECENT; run--) {
            if (track.verdict(run).isPresent()) {
                StoredRun stored = block.context().get(run);
                var row = new ArrayList<>(List.of(
                        Entry.run(stored),
                        Forge.commit(stored, stored.commit()),
                        Entry.verdict(track.verdict(run).orElseThrow())));
                for (String metric : columns) {
                    row.add(Entry.measured(
                            metric, requireNonNull(track.series().get(metric)).median(run)));
                }
                rows.add(row);
            }
        }
        var grid = new Grid(
                "latest",
                "Latest runs",
                columns.isEmpty() ? "" : "Medians.",
                Stream.concat(Stream.of("Run", "Commit", "Verdict"), columns.stream())
                        .toList(),
                rows);
        Grid changes = changes(track, block);
        Map<String, Object> model = Map.of(
                "test", Utf8.withoutControls(track.name().toString()),
                "machine", Utf8.withoutControls(any.machine()),
                "machineLink", Addresses.machine(any.machineId()),
                "metrics", metrics,
                "scripts",
                        IntStream.rangeClosed(0, block.number())
                                .mapToObj(TrendBlock::fileName)
                                .toList(),
                "verdicts", VerdictBar.of(track, block.context().subList(0, block.to())),
                "changes", changes,
                "grid", grid);
        return Page.of(
                Addresses.trendFolder(any.machineId(), track.id()), "trend", model, Grid.files(List.of(changes, grid)));
    }

    private static Grid changes(Track track, TrendBlock block) {
        int[] present = IntStream.range(0, block.to())
                .filter(run -> track.verdict(run).isPresent()
                        && !block.context().get(run).isOfOldCommit())
                .toArray();
        var rows = new ArrayList<List<Entry>>();
        for (int i = present.length - 1; i > 0; i--) {
            Verdict before = track.verdict(present[i - 1]).orElseThrow();
            Verdict after = track.verdict(present[i]).orElseThrow();
            StoredRun run = block.context().get(present[i]);
            if (before != after) {
                rows.add(List.of(
                        Entry.run(run), Forge.commit(run, run.commit()), Entry.verdict(before), Entry.verdict(after)));
            }
        }
        return new Grid("changes", "Changes of verdict", "", List.of("Run", "Commit", "Before", "After"), rows);
    }
}
