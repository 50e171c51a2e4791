package dev.runline.reports.pages;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.ChangePoint;
import dev.runline.reports.alarms.Flip;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.runs.Times;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A machine: its recent change points and flipping tests, and its runs. */
final class MachinePage {
    private static final int MOST_RUNS = 200;
    private static final int FEWEST_RUNS = 6;
    /** Bounds the time that the page takes. */
    private static final int MOST_RESULTS = 60_000;

    private MachinePage() {}

    /** The earlier runs that the newest is compared with in a folder of pages: a day, a week and a month of nights back. */
    static List<StoredRun> baselines(List<StoredRun> runs) {
        return IntStream.of(1, 7, 30)
                .filter(back -> back < runs.size())
                // Against a night that did not build, every test would look new.
                .mapToObj(back -> IntStream.iterate(runs.size() - 1 - back, place -> place >= 0, place -> place - 1)
                        .mapToObj(runs::get)
                        .filter(StoredRun::canBeBaseline)
                        .findFirst())
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    /** {@code live} adds a form that only the server can answer. */
    static Page of(History history, List<StoredRun> runs, boolean live) {
        StoredRun last = runs.get(runs.size() - 1);
        Timeline timeline = history.timeline(affordable(runs, MOST_RUNS));
        var newestFirst = new ArrayList<>(runs);
        Collections.reverse(newestFirst);
        List<Grid> grids = List.of(changePoints(timeline, last.machineId()), flips(timeline), runs(newestFirst));
        Map<String, Object> model = Map.of(
                "name", Utf8.withoutControls(last.machine()),
                "searched", timeline.runs().size(),
                "grids", grids,
                "comparisons",
                        baselines(runs).stream()
                                .map(old -> Entry.text(option(old)).to(Addresses.comparison(old.id(), last.id())))
                                .toList(),
                "choices",
                        newestFirst.stream()
                                .filter(run -> live && runs.size() > 1)
                                .map(run -> Json.of("id", run.id(), "text", option(run)))
                                .toList());
        return Page.of(Addresses.machineFolder(last.machineId()), "machine", model, Grid.files(grids));
    }

    /** The last runs, as many of them as can be read in good time. */
    static List<StoredRun> affordable(List<StoredRun> runs, int most) {
        int tests = runs.stream()
                .skip(Math.max(0, runs.size() - most))
                .mapToInt(StoredRun::tests)
                .max()
                .orElseThrow();
        int count = Math.min(runs.size(), Math.max(FEWEST_RUNS, Math.min(most, MOST_RESULTS / Math.max(1, tests))));
        return runs.subList(runs.size() - count, runs.size());
    }

    private static String option(StoredRun run) {
        return "run " + run.id() + ", " + Times.show(run.start())
                + (run.commit().isEmpty() ? "" : ", " + run.shortCommit());
    }

    private static Grid changePoints(Timeline timeline, long machine) {
        return new Grid(
                "change-points",
                "Change points",
                "",
                List.of("Test", "Change", "Metric", "Verdict", "Commits", "First run"),
                ChangePoint.in(timeline).stream()
                        .sorted(Comparator.comparing(
                                        (ChangePoint point) -> point.first().start())
                                .thenComparing(point -> Math.abs(Math.log(point.ratio())))
                                .reversed())
                        .map(point -> List.of(
                                TestLinks.name(point.test())
                                        .to(Addresses.trend(
                                                machine,
                                                requireNonNull(timeline.tracks().get(point.test()))
                                                        .id(),
                                                point.metric())),
                                Entry.change(point.ratio())
                                        .in(Entry.judgement(point.judgement()).tone()),
                                Entry.text(point.metric()),
                                Entry.judgement(point.judgement()),
                                Entry.text(point.range()).in("code"),
                                Entry.run(point.first())))
                        .toList());
    }

    private static Grid flips(Timeline timeline) {
        return new Grid(
                "flips",
                "Tests that flip without a cause",
                "",
                List.of("Test", "Flips", "Evidence", "Run"),
                Flip.in(timeline).stream()
                        .map(flip -> List.of(
                                TestLinks.ifFailed(flip.test(), timeline),
                                Entry.count(flip.flips()),
                                Entry.text(flip.evidence()),
                                Entry.run(flip.latest())))
                        .toList());
    }

    private static Grid runs(List<StoredRun> runs) {
        return new Grid(
                "runs",
                "Runs",
                "",
                List.of("Run", "Started (UTC)", "Commit", "Result", "Tests"),
                runs.stream()
                        .map(run -> List.of(
                                Entry.run(run),
                                Entry.text(Times.show(run.start())).in("code"),
                                Forge.commit(run, run.commit()),
                                Entry.state(run).to(Addresses.run(run.id())),
                                Entry.count(run.tests())))
                        .toList());
    }
}
