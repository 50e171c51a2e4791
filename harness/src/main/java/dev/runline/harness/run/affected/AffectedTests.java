package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.process.Access;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.TestRunner;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Runs a test only if something that it was seen to depend on has changed since it passed, and records what it depends on
 * then. Any other has the result {@link ResultCode#UNAFFECTED}.
 */
public final class AffectedTests implements TestRunner {
    private static final Result UNAFFECTED = Result.of(
            ResultCode.UNAFFECTED, () -> "Unaffected: nothing that it depends on has changed since it passed");

    /**
     * What the user has asked of one run.
     *
     * @param explains whether each test that runs has a note that says why
     * @param all whether the unaffected tests run too
     * @param first the files of the tests that go before all others but the failures
     */
    public record Request(boolean explains, boolean all, Set<Path> first) {}

    private final Workspace workspace;
    private final List<FoundSuite> suites;
    private final TestTimes times;
    private final RecordCache cache;
    private final Request request;
    private final Map<Path, Recorder> byRoot = new HashMap<>();
    private final IdentityHashMap<TestCase, Recorder> byTest = new IdentityHashMap<>();
    private final Set<TestCase> failedLastTime = Collections.newSetFromMap(new IdentityHashMap<>());

    public AffectedTests(
            Workspace workspace, List<FoundSuite> suites, TestTimes times, RecordCache cache, Request request) {
        this.workspace = workspace;
        this.suites = suites;
        this.times = times;
        this.cache = cache;
        this.request = request;
    }

    @Override
    public Plan start(Plan plan) {
        if (NativeParts.folder().isEmpty()) {
            workspace.diagnostics().warning("without runline's native parts no test can be observed, so all run");
            return plan;
        }
        for (FoundSuite found : suites) {
            Recorder recorder = byRoot.computeIfAbsent(
                    found.suite().outputRoot(),
                    root -> new Recorder(root.resolve(OutputFolders.INPUTS), cache, workspace));
            for (TestCase test : found.tests()) {
                byTest.put(test, recorder);
                if (times.failed(test)) {
                    failedLastTime.add(test);
                }
            }
        }
        Plan ordered = request.first().isEmpty() ? plan : reordered(plan);
        cache.awaitSettledFiles();
        return ordered;
    }

    private Plan reordered(Plan plan) {
        var tests = new ArrayList<TestCase>(plan.tests().size());
        var rest = new ArrayList<TestCase>(plan.tests().size());
        for (TestCase test : plan.tests()) {
            (failedLastTime.contains(test) || request.first().contains(test.file()) ? tests : rest).add(test);
        }
        tests.addAll(rest);
        return new Plan(tests, plan.excluded(), plan.jobs(), plan.maxFailures(), plan.maxTime());
    }

    @Override
    public Result run(TestCase test, Execution execution) throws IOException {
        Recorder recorder = byTest.get(test);
        if (recorder == null) {
            return test.run(execution);
        } else if (test instanceof ProgramCase program) {
            return runProgram(program, recorder, execution);
        }
        Optional<Recipe> recipe = test.recipe(execution);
        if (recipe.isPresent()) {
            return runIfAffected(test, recipe.get(), execution, log -> {
                log.note(Access.Kind.READ, test.file());
                return test.run(execution);
            });
        }
        Result result = test.run(execution);
        boolean ran = result.verdict().wasReached() && result.verdict() != Verdict.UNSUPPORTED;
        return ran ? explained(test, result, "runs every time, since it cannot be observed") : result;
    }

    private Result runProgram(ProgramCase program, Recorder recorder, Execution execution) throws IOException {
        var steps = new ReusedSteps(program, recorder, execution);
        Result result = program.run(
                execution,
                steps,
                (recipe, runs) -> runIfAffected(program, steps.withScratchFiles(recipe), execution, runs));
        return steps.firstReason().isEmpty() || result.code().equals(ResultCode.UNAFFECTED)
                ? result
                : explained(program, result, steps.firstReason().get());
    }

    private Result runIfAffected(TestCase test, Recipe recipe, Execution execution, Execution.ObservedWork<Result> work)
            throws IOException {
        Recorder recorder = requireNonNull(byTest.get(test));
        Recorder.Key key = recorder.key(test.name().toString(), recipe.settings(), recipe.environment());
        Optional<String> reason = request.all()
                ? Optional.of("all tests were asked for")
                : failedLastTime.contains(test)
                        ? Optional.of("it failed last time")
                        : recorder.reasonToRun(
                                key, test instanceof ProgramCase ? "builds, data or settings" : "commands or settings");
        if (reason.isEmpty()) {
            return UNAFFECTED;
        }
        // Someone is waiting for this verdict, and breakpoints can take longer than the test.
        boolean byFunction = !request.first().contains(test.file());
        Recorder.Observation<Result> seen =
                recorder.observe(key.name(), real(recipe.temporary()), byFunction, execution, work);
        Result result = seen.value();
        boolean failed = result.verdict() == Verdict.FAIL || result.verdict() == Verdict.XFAIL;
        if (seen.footprint().needsPlainRun(failed)) {
            Scratch.remove(recipe.temporary());
            result = test.run(execution);
            if (!seen.footprint().isDisturbed() && result.verdict() == Verdict.PASS) {
                // The warning also keeps the pass off the record.
                result = noted(
                        test,
                        result,
                        "warning: it failed with breakpoints in its tools, and passed without;"
                                + " either it is flaky, or a tool looks at its own code");
            }
        }
        if (seen.footprint().gap().isPresent()) {
            return explained(
                    test,
                    result,
                    "runs every time, since " + seen.footprint().gap().get());
        }
        String explanation = "ran because " + reason.get();
        if (result.verdict() == Verdict.PASS && result.notes().stream().anyMatch(note -> note.contains("warning: "))) {
            explanation += "; it will run again, so that its warnings are seen";
        } else if (result.verdict() == Verdict.PASS) {
            try {
                recorder.passed(key, seen);
            } catch (IOException e) {
                explanation += "; it will run again, for " + Places.describe(e);
            }
        }
        return explained(test, result, explanation);
    }

    private static String real(Path file) throws IOException {
        return file.resolveSibling("").toFile().getCanonicalPath() + "/" + file.getFileName();
    }

    private Result explained(TestCase test, Result result, String explanation) {
        return request.explains() ? noted(test, result, explanation) : result;
    }

    private static Result noted(TestCase test, Result result, String note) {
        var notes = new ArrayList<>(result.notes());
        notes.add(Places.show(test.file()) + ": " + note);
        // First, since a failure without a reason would take this note for one.
        return result.explained(test.file()).withNotes(notes);
    }

    @Override
    public void finish() {
        byRoot.values().forEach(Recorder::save);
    }
}
