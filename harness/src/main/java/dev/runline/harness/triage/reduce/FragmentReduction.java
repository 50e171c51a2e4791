package dev.runline.harness.triage.reduce;

import dev.runline.harness.fragment.DirectiveReader;
import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.fragment.ScriptRun;
import dev.runline.harness.process.Environment;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.CandidateRunner;
import dev.runline.harness.triage.reduce.candidate.CommandWords;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.crash.FailureReduction;
import dev.runline.harness.triage.reduce.crash.Symptom;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;

/**
 * Finds how a RUN-line test fails, and hands the failure to the reducer for its kind.
 *
 * @param users the environment before the suite's settings
 */
record FragmentReduction(Fragment fragment, Environment users, ReductionContext context) {
    void reduce() throws IOException {
        context.diagnosis().step("running the test");
        if (!fragment.directives().unsupported().isEmpty()) {
            throw new BadInputException(
                    "it is UNSUPPORTED: " + fragment.directives().unsupported());
        }
        DirectiveReader.Reading reading = fragment.directives().read(fragment, TextFile.read(fragment.file()));
        if (reading instanceof DirectiveReader.Decided decided) {
            throw new BadInputException("it is " + decided.result().verdict() + ": "
                    + decided.result().output().strip());
        }
        var script = (DirectiveReader.Script) reading;
        Result result = run(script);
        String reason = result.failure().map(Failure::reason).orElse("");
        boolean passed = result.verdict() == Verdict.PASS;
        if (result.verdict() == Verdict.UNRESOLVED
                || (result.verdict() == Verdict.FAIL
                        && result.failure().flatMap(Failure::exit).isEmpty())) {
            throw new BadInputException("it cannot be run: " + reason);
        } else if (result.verdict() != Verdict.TIMEOUT) {
            Repeats.require(passed, () -> run(script).verdict() == Verdict.PASS, Repeats.FLAKY);
        }
        if (passed) {
            throw new BadInputException(Repeats.PASSES);
        }
        FragmentCopy copy = FragmentCopy.of(fragment, script.variables());
        ReductionContext own = context.with(copy.tools());
        CandidateRun run = context.runner()
                .run(
                        copy.test(),
                        copy.tools(),
                        result.verdict() == Verdict.TIMEOUT ? FailureReduction.HANG : context.limit());
        Symptom symptom = Symptom.of(run)
                .filter(found -> found.hangs() == (result.verdict() == Verdict.TIMEOUT))
                .orElseThrow(() ->
                        new BadInputException("it fails only in its own folder, and a copy of it does not: " + reason));
        context.diagnosis().set(Diagnosis.Fact.FAILURE, symptom.describe());
        boolean inProgram = symptom.tool().matches("FileCheck|diff|grep|lli(-\\d+)?|.*\\.tmp.*");
        if (!symptom.hangs()) {
            noteVariables(copy, symptom);
        }
        if (inProgram && new RunningTest(copy.test(), symptom.hangs(), own).reduce()) {
            return;
        }
        // Unless LLVM says that it failed itself, it is the test's own code that has crashed or hangs.
        boolean ownCode = symptom.tool().contains(".tmp")
                || (CommandWords.is(symptom.tool(), "lli") && symptom.message().isEmpty());
        if (own.good().isEmpty() && ownCode) {
            throw FailureReduction.needsGood(symptom);
        }
        FailureReduction.reduce(copy.test(), run, symptom, own);
    }

    private void noteVariables(FragmentCopy copy, Symptom symptom) throws IOException {
        Environment suite = copy.tools().environment();
        List<String> added = suite.variables().keySet().stream()
                .filter(name -> !name.equals("PATH") && !suite.get(name).equals(users.get(name)))
                .sorted()
                .toList();
        DeltaSearch.Test<List<String>> fails = kept -> {
            Environment fewer = suite;
            for (String name : added) {
                fewer = kept.contains(name) ? fewer : fewer.without(name);
            }
            return symptom.withoutFrames()
                    .isIn(context.runner()
                            .run(copy.test(), new TestedTools(copy.tools().toolbox(), fewer), context.limit()));
        };
        context.search()
                .fewest(added, fails)
                .forEach(name -> context.diagnosis()
                        .note("the test needs its suite's variable " + name + "="
                                + suite.get(name).orElse("")));
    }

    /** Whatever XFAIL says. */
    private Result run(DirectiveReader.Script script) throws IOException {
        FolderSetup setup = fragment.setup();
        setup.scratch().cleanAgain(fragment.fileName());
        var limited = new FolderSetup(
                setup.directory(), setup.scratch(), setup.toolbox(), setup.shell(), context.limit(), Overrides.NONE);
        // Symbolizing a large tool's stack takes seconds.
        var variables = new HashMap<>(script.variables());
        variables.putAll(CandidateRunner.QUICK_CRASHES);
        return context.runner()
                .execute(execution -> new ScriptRun(
                                new Fragment(fragment.name(), fragment.file(), limited, fragment.directives()),
                                variables)
                        .run(script.lines().get(), 0, execution));
    }
}
