package dev.runline.reports.paired;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.trial.RepeatedRuns;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes more samples of what looks changed and has no kept build to be timed beside, such as a compile time. */
public final class Suspects {
    private static final int MORE_SAMPLES = 5;

    /** A change to the compiler can make a suspect of every program. */
    private static final Duration LIMIT = Duration.ofHours(1);

    private Suspects() {}

    /** The machine's last runs with results, oldest first. */
    public static List<StoredRun> context(History history, String machine) {
        List<StoredRun> runs =
                history.runs(machine).stream().filter(StoredRun::canBeBaseline).toList();
        return runs.subList(Math.max(0, runs.size() - Findings.LOOKBACK), runs.size());
    }

    /** Returns the tests with the new samples among their own. */
    public static List<TestRecord> measureAgain(
            List<TestRecord> tests,
            List<VerifiedBuild> builds,
            History history,
            List<StoredRun> context,
            Processors processors,
            Terminal log)
            throws IOException {
        if (context.isEmpty()) {
            return tests;
        }
        List<TestRecord> before = history.load(context.get(context.size() - 1)).tests();
        var verdicts = new Verdicts(tests);
        Map<TestName, List<Measure>> suspects =
                Comparison.of(before, tests, history.timeline(context), Sensitivity.DEFAULT).significant().stream()
                        .filter(change ->
                                change.basis() != Change.Basis.EXACT && !verdicts.has(change.test(), change.metric()))
                        .collect(Collectors.groupingBy(
                                Change::test,
                                Collectors.mapping(change -> Measure.of(change.metric()), Collectors.toList())));
        Instant deadline = Instant.now().plus(LIMIT);
        for (VerifiedBuild build : builds) {
            if (Instant.now().isAfter(deadline)) {
                log.println(
                        "The remaining suspects are not measured again: that has taken " + Decimals.limit(LIMIT) + ".");
                break;
            }
            Set<Boolean> kinds = suspects.getOrDefault(build.test().name(), List.of()).stream()
                    .filter(measure -> measure.method().equals(build.method()))
                    .map(measure -> build.isOfBuild(measure.base()))
                    .collect(Collectors.toSet());
            for (boolean ofBuild : kinds) {
                log.println(BaselineFolder.key(build) + ": " + (ofBuild ? "built " : "run ") + MORE_SAMPLES
                        + " more times");
                BuildPair.Side side = ofBuild ? build::rebuild : new RepeatedRuns(build)::run;
                processors.onAny(execution -> sample(build, side, execution, verdicts));
            }
        }
        return verdicts.tests();
    }

    /** Returns whether the build still passes. */
    private static boolean sample(VerifiedBuild build, BuildPair.Side side, Execution execution, Verdicts verdicts)
            throws IOException {
        try {
            for (int i = 0; i < MORE_SAMPLES; i++) {
                side.measure(execution)
                        .forEach((metric, value) ->
                                verdicts.addSample(build.test().name(), build.method() + "." + metric, value));
            }
            return true;
        } catch (MethodFailure e) {
            verdicts.fail(build, e.reason());
            return false;
        }
    }
}
