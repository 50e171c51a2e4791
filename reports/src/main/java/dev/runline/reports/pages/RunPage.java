package dev.runline.reports.pages;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Problem;
import dev.runline.reports.history.History;
import dev.runline.reports.history.ReducedTest;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run: what changed, then what failed, then everything else. */
final class RunPage {
    /** Of transcripts and logs on one page. What is left out of one is in a file beside the page. */
    private static final int MOST_CHARACTERS = 4 << 20;

    private final History history;
    private final Findings findings;
    private final TestLinks links;
    private final ResultGrids results;
    private final Map<String, Supplier<String>> files = new LinkedHashMap<>();

    RunPage(History history, Findings findings) {
        this(history, findings, Trends.NONE);
    }

    RunPage(History history, Findings findings, Trends trends) {
        this.history = history;
        this.findings = findings;
        links = new TestLinks(history, findings);
        results = new ResultGrids(findings.run(), links, trends);
    }

    /** The page of a run against the one before it, in which the history takes note of the run's alarm. */
    static RunPage of(History history, StoredRun run, Trends trends) {
        Findings findings = Findings.sinceLast(history, run);
        history.triage().setAlarm(run, findings.alarm());
        return new RunPage(history, findings, trends);
    }

    Page page() {
        Map<String, Object> model = Map.of("run", model());
        history.triage()
                .reductions(findings.stored())
                .values()
                .forEach(reduced -> files.put(
                        Addresses.reducedFile(reduced), () -> history.triage().text(reduced)));
        return Page.of(Addresses.runFolder(findings.stored().id()), "run", model, files);
    }

    Page comparison() {
        var changes = new ChangeGrids(findings, links);
        var grids = new ArrayList<>(changes.all());
        grids.add(changes.everyMeasurement());
        StoredRun baseline = findings.baseline().orElseThrow();
        Map<String, Object> model = Map.of(
                "before", Json.of("id", baseline.id(), "title", title(baseline)),
                "run", heading(),
                "headline", findings.comparison().conclusion(),
                "grids", grids);
        return Page.of(
                Addresses.comparisonFolder(baseline.id(), findings.stored().id()), "compare", model, Grid.files(grids));
    }

    List<Grid> mainTables() {
        return List.of(results.programs(), results.tests());
    }

    /** For the macro that shows a run, here and on the overview. */
    Map<String, Object> model() {
        Run run = findings.run();
        List<Grid> changes = new ChangeGrids(findings, links).all();
        var tables = new ArrayList<>(List.of(results.programs()));
        tables.addAll(results.otherMeasurements());
        tables.add(results.tests());
        files.putAll(Grid.files(changes));
        files.putAll(Grid.files(tables));
        var counts = new ArrayList<Object>();
        counts(run)
                .forEach((code, count) ->
                        counts.add(Json.of("count", count, "label", code.label(), "entry", Entry.verdict(code))));
        var facts = new TreeMap<>(run.facts());
        facts.remove(Run.WARNING);
        Map<String, Object> model = heading();
        model.putAll(Json.of(
                "changes",
                changes,
                "intervals",
                IntervalChart.leading(findings.comparison()),
                "tables",
                tables,
                "counts",
                counts,
                "failures",
                failures(),
                "steps",
                steps(),
                "facts",
                facts));
        return model;
    }

    /** By code, a suite's own among them. */
    static Map<ResultCode, Integer> counts(Run run) {
        var counts = new TreeMap<ResultCode, Integer>(
                Comparator.comparing(ResultCode::verdict).thenComparing(ResultCode::name));
        SubResults.counted(run.tests()).forEach(test -> counts.merge(test.code(), 1, Integer::sum));
        return counts;
    }

    /** What the mail shares with the page. */
    Map<String, Object> heading() {
        StoredRun run = findings.stored();
        boolean bad = !run.trouble().isEmpty()
                || run.failures() > 0
                || !findings.alarm().isEmpty();
        Map<String, Object> model = Json.of(
                "id",
                run.id(),
                "title",
                title(run),
                "machine",
                Utf8.withoutControls(run.machine()),
                "machineLink",
                Addresses.machine(run.machineId()),
                "commit",
                Utf8.withoutControls(run.shortCommit()),
                "commitLink",
                Forge.link(run, run.commit()),
                "neighbours",
                neighbours(),
                "start",
                Times.show(run.start()),
                "took",
                run.end().isAfter(run.start()) ? Times.show(Duration.between(run.start(), run.end())) : "",
                "headline",
                Entry.marked(findings.headline(), bad ? "bad" : "good"),
                "warning",
                Utf8.withoutControls(findings.run().warning().orElse("")),
                "caveats",
                findings.comparison().caveats(),
                "vanished",
                vanished(findings),
                "problems",
                Problem.of(history, findings).stream().map(this::problem).toList(),
                "notRun",
                findings.suitesNotRun());
        findings.baseline()
                .ifPresent(baseline -> model.put("baseline", Json.of("id", baseline.id(), "title", title(baseline))));
        return model;
    }

    private List<Entry> neighbours() {
        List<Long> ids = history.runs(findings.stored().machineId()).stream()
                .map(StoredRun::id)
                .toList();
        int place = ids.indexOf(findings.stored().id());
        return IntStream.of(place - 1, place + 1)
                .filter(other -> other >= 0 && other < ids.size())
                .mapToObj(other -> Entry.text(other < place ? "← earlier run" : "later run →")
                        .to(Addresses.run(ids.get(other))))
                .toList();
    }

    static List<String> vanished(Findings findings) {
        return findings.vanished().entrySet().stream()
                .map(suite -> AlarmText.oneLine("The suite " + suite.getKey() + " has not run since run "
                        + suite.getValue().id() + ". If that is meant: runline acknowledge "
                        + ShellQuoting.join(
                                List.of("--machine", findings.stored().machine(), suite.getKey()))))
                .toList();
    }

    private Map<String, Object> problem(Problem problem) {
        Cause cause = problem.cause();
        Map<String, ReducedTest> reductions = history.triage().reductions(problem.since());
        return Json.of(
                "title", cause.title(),
                "when", problem.when(),
                "since", problem.since().id(),
                "commits",
                        cause.listed().stream()
                                .map(commit -> Json.of(
                                        "id", Utf8.withoutControls(Commit.abbreviate(commit.id())),
                                        "link", Forge.link(findings.stored(), commit.id()),
                                        "author", Utf8.withoutControls(commit.author()),
                                        "subject", Utf8.withoutControls(commit.subject())))
                                .toList(),
                "more", cause.commits().size() - cause.listed().size(),
                "tests",
                        cause.reasons().entrySet().stream()
                                .map(test -> Json.of(
                                        "name",
                                        test.getKey().equals(Cause.BUILD)
                                                ? Entry.text(Cause.BUILD)
                                                : links.transcript(TestName.parse(test.getKey())),
                                        "reason",
                                        Utf8.withoutControls(test.getValue()),
                                        "reduced",
                                        Stream.ofNullable(reductions.get(test.getKey()))
                                                .map(RunPage::reduced)
                                                .toList()))
                                .toList(),
                "note", Utf8.withoutControls(problem.note()),
                "command", Utf8.withoutControls(problem.command()));
    }

    private static Map<String, Object> reduced(ReducedTest test) {
        return Json.of(
                "link", Addresses.reduced(test),
                "suffix", Utf8.withoutControls(test.suffix()),
                "account", Utf8.withoutControls(test.account()));
    }

    private static String title(StoredRun run) {
        return Utf8.withoutControls(run.machine() + (run.commit().isEmpty() ? "" : " at " + run.shortCommit()) + ", "
                + Times.show(run.start()) + " UTC");
    }

    private List<Object> failures() {
        List<TestRecord> failures = SubResults.failures(findings.run().tests());
        var transcripts = new HashMap<TestName, String>();
        findings.run().tests().forEach(test -> transcripts.put(test.name(), test.output()));
        var shown = new ArrayList<Object>();
        for (TestRecord test : failures) {
            int limit = Math.max(1 << 10, Math.min(1 << 16, MOST_CHARACTERS / failures.size()));
            // A test's own transcript goes with the first of its sub-results that failed.
            String whole = SubResults.parent(test).map(transcripts::remove).orElse("");
            shown.add(log(
                    "failure-" + (shown.size() + 1),
                    Entry.verdict(test.code()),
                    test.name().toString(),
                    test.output() + (whole.isEmpty() || test.output().isEmpty() ? "" : "\n") + whole,
                    limit,
                    failures.size() <= 3));
        }
        return shown;
    }

    private List<Object> steps() {
        var shown = new ArrayList<Object>();
        for (NightlyStep step : findings.run().steps()) {
            Entry state = Entry.marked(step.outcome(), step.status() == NightlyStep.Status.OK ? "good" : "bad");
            shown.add(log(
                    "step-" + (shown.size() + 1),
                    state,
                    Times.show(step.elapsed()),
                    step.log(),
                    1 << 14,
                    step.isBroken()));
        }
        return shown;
    }

    private Object log(String id, Entry state, String title, String text, int limit, boolean open) {
        boolean clipped = text.length() > limit;
        if (clipped) {
            files.put(id + ".txt", () -> text);
        }
        return Json.of(
                "id",
                id,
                "state",
                state,
                "title",
                Utf8.withoutControls(title),
                "text",
                Utf8.withoutControls(Run.clip(text, limit)),
                "clipped",
                clipped,
                "open",
                open);
    }
}
