package dev.runline.cli.nightly;

import dev.runline.cli.bisect.GoodTree;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Problem;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.NightlyStep;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The step that turns tonight's new failures into small tests. The run has been recorded and bisected by then. */
final class ReduceStep {
    static final String NAME = "reduce";
    private static final Duration USUAL_BUDGET = Duration.ofMinutes(10);

    /** For the last reduction to end in good order, before the night goes on without it. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    final FailedTests failed = new FailedTests();

    @Option(names = "--no-reduce", description = "Do not turn new failures into small tests.")
    boolean off;

    @Option(names = "--reduce-budget", paramLabel = "SECONDS", description = "The time for that (default: 600).")
    @Nullable
    Double budget;

    void validate() {
        if (budget != null && Variables.seconds("--reduce-budget", budget).isZero()) {
            throw new BadInputException("--reduce-budget must be more than 0; --no-reduce leaves the step out");
        }
    }

    void run(
            Path historyFile,
            NightlySettings operators,
            Path tree,
            Path out,
            StoredRun run,
            Optional<GoodTree> good,
            StepRunner steps)
            throws IOException {
        var files = new ReducedFiles(out.resolve("results"));
        files.clear();
        if (off || failed.isEmpty() || steps.wasInterrupted() || run.isOfOldCommit()) {
            return;
        }
        NightlySettings settings = operators.backedBy(tree);
        if (!settings.first(table -> table.bool(NAME)).orElse(true)) {
            return;
        }
        List<Map<String, String>> fresh = newFailures(historyFile, run);
        List<String> tests =
                fresh.stream().flatMap(reasons -> reasons.keySet().stream()).toList();
        if (tests.isEmpty()) {
            return;
        }
        Duration limit = budget != null
                ? Variables.seconds("--reduce-budget", budget)
                : settings.first(table -> table.seconds("reduce_budget")).orElse(USUAL_BUDGET);
        files.expect(tests);
        steps.limit(NAME, limit.plus(GRACE));
        steps.inProcess(
                NAME,
                invocation -> {
                    try (History history = History.open(historyFile)) {
                        new FailureReducer(failed, out.resolve("scratch/reduce"), limit, invocation)
                                .run(
                                        new ReduceQueue(fresh),
                                        good,
                                        files,
                                        (test, reduction) -> history.triage().store(run, test, reduction));
                    }
                    return Subcommand.OK;
                },
                List.of(),
                tree.toRealPath(),
                exit -> exit == 0 ? NightlyStep.Status.OK : NightlyStep.Status.FAILED);
        if (files.unreduced() > 0) {
            steps.invocation()
                    .tell("warning: not reduced: " + files.unreduced() + " of " + tests.size() + " new failures; "
                            + Places.show(files.index()) + " says why");
        }
    }

    /** For each bad commit or range of them, its tests and their reasons. One sub-result stands for its test. */
    private List<Map<String, String>> newFailures(Path historyFile, StoredRun run) {
        var seen = new HashSet<TestName>();
        var fresh = new ArrayList<Map<String, String>>();
        try (History history = History.open(historyFile)) {
            for (Problem problem : Problem.of(history, Findings.sinceLast(history, run))) {
                if (problem.since().id() == run.id() && problem.cause().status() != Culprit.Status.FLAKY) {
                    var reasons = new LinkedHashMap<>(problem.cause().reasons());
                    reasons.keySet()
                            .removeIf(name -> failed.find(name)
                                    .filter(each -> seen.add(each.test().name()))
                                    .isEmpty());
                    fresh.add(reasons);
                }
            }
        }
        return fresh;
    }
}
