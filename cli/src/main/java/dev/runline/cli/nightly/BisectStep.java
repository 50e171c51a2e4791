package dev.runline.cli.nightly;

import dev.runline.cli.bisect.BisectSetup;
import dev.runline.cli.bisect.Bisector;
import dev.runline.cli.bisect.GoodTree;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Problem;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.Cause;
import dev.runline.reports.runs.NightlyStep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The step that finds the first bad commit of whatever is newly bad. The run has been recorded by then. */
final class BisectStep {
    static final String NAME = "bisect";
    private static final Duration USUAL_BUDGET = Duration.ofHours(1);

    @Option(names = "--no-bisect", description = "Do not look for the commits that broke something.")
    boolean off;

    @Option(names = "--bisect-budget", paramLabel = "SECONDS", description = "The time for that (default: 3600).")
    @Nullable
    Double budget;

    void validate() {
        Optional.ofNullable(budget).ifPresent(seconds -> Variables.seconds("--bisect-budget", seconds));
    }

    /** A bisection that fails is no reason to lose the night's report, so it only warns. The caller closes the tree. */
    Optional<GoodTree> run(
            NightlyCommand options, NightlySettings operators, Path tree, Path out, StoredRun run, StepRunner steps)
            throws IOException {
        Path file = Files.createDirectories(out.resolve("results")).resolve(NAME + ".json");
        Files.deleteIfExists(file);
        if (off
                || steps.wasInterrupted()
                || run.commit().isEmpty()
                || run.commit().endsWith(Git.DIRTY)
                || run.isOfOldCommit()) {
            return Optional.empty();
        }
        Map<String, List<String>> targets;
        String good;
        try (History history = History.open(options.where.file())) {
            targets = newlyBad(history, Findings.sinceLast(history, run));
            good = lastToRun(targets, Findings.context(history.runs(run.machineId()), run));
        }
        if (targets.isEmpty() || good.isEmpty() || run.commit().equals(good)) {
            return Optional.empty();
        }
        NightlySettings settings = operators.backedBy(tree);
        if (!settings.first(table -> table.bool(NAME)).orElse(true)) {
            return Optional.empty();
        }
        Duration limit = budget != null
                ? Variables.seconds("--bisect-budget", budget)
                : settings.first(table -> table.seconds("bisect_budget")).orElse(USUAL_BUDGET);
        var setup = new BisectSetup(
                tree.toRealPath(),
                out.resolve("runline-bisect"),
                options.tree.recipe(
                        operators,
                        options.tests.jobs(settings).orElse(Runtime.getRuntime().availableProcessors())),
                operators,
                options.tests,
                BisectSetup.USUAL_REPEATS,
                Duration.ofSeconds(BisectSetup.USUAL_BENCH_SECONDS));
        steps.inProcess(
                NAME,
                invocation -> {
                    var git = new Git(tree, invocation.environment());
                    if (!git.has(good)) {
                        throw new BadInputException("this clone lacks the last run's commit, " + good);
                    }
                    List<Culprit> culprits =
                            new Bisector(setup, good, run.commit(), invocation).run(targets, Optional.of(limit));
                    try (History history = History.open(options.where.file())) {
                        history.triage().store(run, Cause.of(culprits, git));
                    }
                    AtomicFile.write(file, Utf8.encode(Cause.json(culprits)));
                    return Subcommand.OK;
                },
                List.of(),
                tree,
                exit -> exit == 0 ? NightlyStep.Status.OK : NightlyStep.Status.FAILED);
        return Optional.of(new GoodTree(setup, good));
    }

    /** The commit of the last run that had all their suites, since a night that left one out says nothing of it. */
    private static String lastToRun(Map<String, List<String>> targets, List<StoredRun> earlier) {
        List<String> suites = targets.values().stream()
                .flatMap(List::stream)
                .map(name -> TestName.parse(name).suite())
                .distinct()
                .filter(suite -> earlier.stream().anyMatch(run -> run.suites().contains(suite)))
                .toList();
        return earlier.stream()
                .reduce((older, newer) ->
                        newer.suites().containsAll(suites) || !older.suites().containsAll(suites) ? newer : older)
                .map(run -> run.commit().replace(Git.DIRTY, ""))
                .orElse("");
    }

    /** Tests by the metric that got worse, or by "" where they fail. */
    private static Map<String, List<String>> newlyBad(History history, Findings findings) {
        var targets = new TreeMap<String, List<String>>();
        if (Problem.since(history, findings, Cause.BUILD)
                .filter(since -> since.id() == findings.stored().id())
                .isPresent()) {
            return Map.of("", List.of(Cause.BUILD));
        }
        var named = new HashSet<TestName>();
        findings.comparison().newlyFailing().stream()
                .map(Comparison.Transition::test)
                .filter(named::add)
                .forEach(test ->
                        targets.computeIfAbsent("", key -> new ArrayList<>()).add(test.toString()));
        findings.comparison().significant().stream()
                .filter(change ->
                        change.judgement().mayBeWorse() && change.against().isEmpty() && named.add(change.test()))
                .forEach(change -> targets.computeIfAbsent(change.metric(), key -> new ArrayList<>())
                        .add(change.test().toString()));
        return targets;
    }
}
