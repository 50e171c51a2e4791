package dev.runline.reports.pages;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Problem;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A run's summary for a mail, which leads with what changed. */
public record Digest(String subject, String text, String html, boolean hasNews) {
    private static final int MOST_ROWS = 100;
    private static final int LOG_LINES = 30;

    public Digest(String subject, String text, String html) {
        this(subject, text, html, true);
    }

    /** {@code site} is the address at which the pages are published, and {@code web} is their folder. */
    public static Digest of(History history, Findings findings, Optional<String> site, Path web) {
        StoredRun run = findings.stored();
        String subject = AlarmText.oneLine("[runline] " + run.machine()
                + (run.commit().isEmpty() ? "" : " " + run.shortCommit()) + ": " + findings.headline());
        String root = site.map(address -> address.endsWith("/") ? address : address + "/")
                .orElse("");
        String files = root.isEmpty() ? web + "/" : root;
        String counts = counts(findings.run());
        String log = findings.run()
                .brokenStep()
                .map(step -> "The step " + step.outcome() + ":\n" + step.lastLines(LOG_LINES))
                .orElse("");
        Set<TestName> fresh = findings.comparison().newlyFailing().stream()
                .map(Comparison.Transition::test)
                .collect(Collectors.toSet());
        List<TestRecord> failing = SubResults.failures(findings.run().tests()).stream()
                .filter(test -> !fresh.contains(test.name()))
                .toList();
        String failingTitle = findings.baseline().isPresent() ? "Still failing" : "Failing";
        String caveats = String.join("\n", findings.comparison().caveats());
        List<Problem> problems = Problem.of(history, findings);
        String text = findings.run()
                        .warning()
                        .map(warning -> "Warning: " + AlarmText.oneLine(warning) + "\n\n")
                        .orElse("")
                + RunPage.vanished(findings).stream().map(line -> line + "\n\n").collect(Collectors.joining())
                + problems.stream()
                        .map(problem -> problem.text() + reductions(history, problem, files) + "\n")
                        .collect(Collectors.joining())
                + (log.isEmpty() ? "" : log + "\n\n")
                + AlarmText.of(
                        findings.comparison(), findings.comparison().significant(), findings.commits(), MOST_ROWS)
                + AlarmText.section(
                        failingTitle,
                        List.of(),
                        failing.stream()
                                .map(test -> List.of(
                                        test.name().toString(), test.code().name()))
                                .toList(),
                        MOST_ROWS)
                + (caveats.isEmpty() ? "" : caveats + "\n")
                + (findings.suitesNotRun().isEmpty()
                        ? ""
                        : AlarmText.oneLine("Suites not run: " + String.join(", ", findings.suitesNotRun())) + "\n")
                + AlarmText.oneLine("Run " + run.id() + " on " + run.machine() + ": " + findings.headline()
                        + (counts.isEmpty() ? "" : " (" + counts + ")"))
                + "\n"
                + (root.isEmpty() ? "" : root + Addresses.run(run.id()) + "\n");
        var links = new TestLinks(history, findings);
        var grids = new ArrayList<>(new ChangeGrids(findings, links).all());
        grids.add(new Grid(
                "failing",
                failingTitle,
                "",
                List.of("Test", "Verdict"),
                failing.stream()
                        .map(test -> List.of(links.transcript(test.name()), Entry.verdict(test.code())))
                        .toList()));
        Map<String, Object> model = Map.of(
                "run",
                new RunPage(history, findings).heading(),
                "grids",
                grids,
                "root",
                root,
                "files",
                files,
                "counts",
                counts,
                "log",
                log,
                "most",
                MOST_ROWS);
        Comparison changes = findings.comparison();
        boolean hasNews = findings.baseline().isEmpty()
                || !Stream.of(changes.newlyFailing(), changes.newlyPassing(), changes.removed(), changes.significant())
                        .allMatch(List::isEmpty)
                || !findings.alarm().isEmpty()
                || !history.runs(run.machineId()).stream()
                        .takeWhile(other -> other.id() != run.id())
                        .filter(other -> !other.isOfOldCommit())
                        .map(StoredRun::trouble)
                        .reduce("", (older, newer) -> newer)
                        .equals(run.trouble());
        return new Digest(subject, text, Templates.render("mail.ftlh", model), hasNews);
    }

    private static String reductions(History history, Problem problem, String files) {
        return history.triage().reductions(problem.since()).entrySet().stream()
                .filter(test -> problem.cause().reasons().containsKey(test.getKey()))
                .map(test -> "  Reduced "
                        + AlarmText.oneLine(
                                test.getKey() + ": " + test.getValue().account()) + "\n    " + files
                        + Addresses.reduced(test.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    /** For a run that the history could not take, and of which there is therefore nothing to compare. */
    public static Digest ofUnrecorded(Run run) {
        String headline = "the run could not be recorded";
        String text = "The log of the step 'record' says why. Verdicts: " + counts(run) + "\n";
        return new Digest(
                AlarmText.oneLine("[runline] " + run.machine() + ": " + headline), text, "<p>" + text + "</p>");
    }

    private static String counts(Run run) {
        return RunPage.counts(run).entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey().name())
                .collect(Collectors.joining(", "));
    }
}
