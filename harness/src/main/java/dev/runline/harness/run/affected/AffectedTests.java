package dev.runline.harness.run.affected;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.process.Access;
import dev.runline.harness.process.FileStatus;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.run.TestRunner;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a test only if something that it was seen to depend on has changed since it passed, and records what it depends on
 * then. Any other has the result {@link ResultCode#UNAFFECTED}.
 */
public final class AffectedTests implements TestRunner {
    private static final Result UNAFFECTED = Result.of(
            ResultCode.UNAFFECTED, () -> "Unaffected: nothing that it depends on has changed since it passed");

    private final List<FoundSuite> suites;
    private final TestTimes times;
    private final Diagnostics diagnostics;
    private final boolean explains;
    private final FileStates files = new FileStates();
    private final InputMaker maker;
    private final Map<Path, RecordCheck> byFile = new HashMap<>();
    private final IdentityHashMap<TestCase, RecordCheck> byTest = new IdentityHashMap<>();
    private final Set<TestCase> failedLastTime = Collections.newSetFromMap(new IdentityHashMap<>());
    private final AtomicBoolean warned = new AtomicBoolean();

    /** With {@code explains}, each test that runs has a note that says why. */
    public AffectedTests(List<FoundSuite> suites, TestTimes times, Diagnostics diagnostics, boolean explains) {
        this.suites = suites;
        this.times = times;
        this.diagnostics = diagnostics;
        this.explains = explains;
        this.maker = new InputMaker(files, diagnostics);
    }

    @Override
    public void start() {
        long origin = Origin.hash();
        for (FoundSuite found : suites) {
            RecordCheck check = byFile.computeIfAbsent(
                    found.suite().outputRoot().resolve(OutputFolders.INPUTS),
                    file -> new RecordCheck(read(file, origin), files));
            for (TestCase test : found.tests()) {
                byTest.put(test, check);
                if (times.failed(test)) {
                    failedLastTime.add(test);
                }
            }
        }
        // Or a file that was written just before the run would seem to have changed during it.
        FileStatus.awaitTick();
    }

    private InputRecord read(Path file, long origin) {
        try {
            return Files.exists(file) ? InputRecord.read(file, origin) : new InputRecord(origin);
        } catch (IOException e) {
            diagnostics.warning(Places.show(file) + ": " + Places.reason(e) + "; all tests run, and are recorded anew");
            return new InputRecord(origin);
        }
    }

    @Override
    public Result run(TestCase test, Execution execution) throws IOException {
        RecordCheck check = requireNonNull(byTest.get(test));
        String name = test.name().toString();
        Optional<Recipe> recipe = execution.canObserve() ? test.recipe(execution) : Optional.empty();
        if (recipe.isEmpty()) {
            Result result = test.run(execution);
            boolean ran = result.verdict().wasReached() && result.verdict() != Verdict.UNSUPPORTED;
            String gap =
                    execution.canObserve() ? "tests of its kind are not observed" : "runline lacks its native parts";
            return ran ? explained(test, result, "runs every time, since " + gap) : result;
        }
        long settings = Hash64.of(recipe.get().settings());
        long environment = Hash64.of(0, recipe.get().environment().encode());
        Optional<String> reason = reasonToRun(test, check, settings, environment);
        if (reason.isEmpty()) {
            return UNAFFECTED;
        }
        check.record().remove(name);
        long start = System.currentTimeMillis();
        Execution.Observed<Result> observed = execution.observe(log -> {
            log.note(Access.Kind.READ, test.file());
            return test.run(execution);
        });
        if (observed.refusal().isPresent() && !warned.getAndSet(true)) {
            diagnostics.warning("processes cannot be observed here ("
                    + observed.refusal().get() + "), so each test that starts one runs every time");
        }
        var footprint = new Footprint(observed.accesses(), real(recipe.get().temporary()));
        Result result = observed.value();
        if (footprint.isDisturbed()) {
            Scratch.remove(recipe.get().temporary());
            result = test.run(execution);
        }
        if (footprint.gap().isPresent()) {
            return explained(
                    test, result, "runs every time, since " + footprint.gap().get());
        }
        String explanation = "ran because " + reason.get();
        if (result.verdict() == Verdict.PASS && result.notes().isEmpty()) {
            try {
                check.record().put(name, settings, environment, maker.inputs(footprint, start));
            } catch (IOException e) {
                explanation += "; it will run again, for " + Places.describe(e);
            }
        }
        return explained(test, result, explanation);
    }

    private Optional<String> reasonToRun(TestCase test, RecordCheck check, long settings, long environment) {
        Optional<InputRecord.Entry> entry = check.record().entry(test.name().toString());
        if (failedLastTime.contains(test)) {
            return Optional.of("it failed last time");
        } else if (entry.isEmpty()) {
            return Optional.of("no pass of it is on record");
        } else if (entry.get().settings() != settings) {
            return Optional.of("its commands or settings have changed");
        } else if (entry.get().environment() != environment) {
            return Optional.of("its environment variables have changed");
        }
        return check.change(entry.get().inputs());
    }

    private static String real(Path file) throws IOException {
        return file.resolveSibling("").toFile().getCanonicalPath() + "/" + file.getFileName();
    }

    private Result explained(TestCase test, Result result, String explanation) {
        if (!explains) {
            return result;
        }
        var notes = new ArrayList<>(result.notes());
        notes.add(Places.show(test.file()) + ": " + explanation);
        // First, since a failure without a reason would take this note for one.
        return result.explained(test.file()).withNotes(notes);
    }

    @Override
    public void finish() {
        for (var file : byFile.entrySet()) {
            try {
                file.getValue().record().write(file.getKey());
            } catch (IOException e) {
                diagnostics.warning("cannot save what the tests depend on: " + Places.describe(e));
            }
        }
    }
}
