package dev.runline.harness.triage.reduce;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.DriverMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.trial.ModuleTrial;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.CandidateRunner;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.crash.FailureReduction;
import dev.runline.harness.triage.reduce.crash.Symptom;
import dev.runline.harness.triage.reduce.miscompile.SourceReduction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the method by which a whole program fails, and hands the failure to the reducer for its kind. */
final class ProgramReduction {
    private final ProgramCase test;
    private final ReductionContext context;
    private final CandidateRunner runner;
    private final ModuleTrial trial;

    ProgramReduction(ProgramCase test, ReductionContext context) throws IOException {
        this.test = test;
        this.context = context;
        this.runner = context.runner();
        test.program().unsupported().ifPresent(reason -> {
            throw new BadInputException("it is UNSUPPORTED: " + reason);
        });
        this.trial = runner.execute(execution -> {
            try {
                return new ModuleTrial(test, runner.newFolder(), context.limit(), execution);
            } catch (MethodFailure e) {
                throw new BadInputException("it is " + e.verdict() + ": " + e.reason(), e);
            }
        });
    }

    void reduce() throws IOException {
        ModuleTrial.Attempt failing = firstFailure();
        context.diagnosis().set(Diagnosis.Fact.FAILURE, failing.method().name() + ": " + reason(failing));
        if (failing.product().isEmpty()) {
            reduceBuild(failing);
            return;
        }
        ModuleTrial.Attempt ofNative = runner.execute(trial::nativeAttempt);
        if (ofNative.isRight()) {
            Repeats.require(
                    true,
                    () -> runner.execute(execution -> trial.repeat(ofNative, execution)),
                    "its output differs from run to run");
        }
        if (!failing.hangs()) {
            Repeats.require(false, () -> runner.execute(execution -> trial.repeat(failing, execution)), Repeats.FLAKY);
        }
        // clang's own optimizer and code generator are LLVM's, in which a fault can be found far more exactly.
        ModuleTrial.Attempt staged = failing.method() instanceof DriverMethod
                        && test.setting().methods().target(failing.method()).isClang()
                ? attempt(test.setting().methods().named(Method.LLC).orElseThrow())
                : failing;
        boolean hasStages = !test.program().build().has(Language.KALEIDOSCOPE)
                && staged.ranWrongly()
                && StageSearch.knows(staged.method());
        if (!hasStages) {
            reduceSource(failing, failing.method().name());
        } else if (!new StageSearch(test, trial, staged, context).reduce()) {
            // The JIT's commands hold more than a test should.
            reduceSource(attempt(test.setting().methods().named(Method.LLC).orElseThrow()), Diagnosis.FRONT_END);
        }
    }

    private static String reason(ModuleTrial.Attempt attempt) {
        return attempt.failure()
                .flatMap(failure -> failure.reason().lines().findFirst())
                .orElse("");
    }

    private ModuleTrial.Attempt attempt(Method method) throws IOException {
        context.diagnosis().step("running it by " + method.name());
        return runner.execute(execution -> method.name().equals(Method.NATIVE)
                ? trial.nativeAttempt(execution)
                : trial.attempt(method, ModuleTrial.Start.SOURCES, execution));
    }

    /** Native comes last, since it is the yardstick. */
    private ModuleTrial.Attempt firstFailure() throws IOException {
        var attempts = new ArrayList<ModuleTrial.Attempt>();
        for (Method method : test.methods().stream()
                .sorted(Comparator.comparing(each -> each.name().equals(Method.NATIVE)))
                .toList()) {
            ModuleTrial.Attempt attempt = attempt(method);
            if (attempt.failed()) {
                return attempt;
            }
            // If native could not run, that is why the others could not be judged.
            attempts.add(0, attempt);
        }
        for (ModuleTrial.Attempt attempt : attempts) {
            if (attempt.isRight()) {
                Repeats.require(
                        true, () -> runner.execute(execution -> trial.repeat(attempt, execution)), Repeats.FLAKY);
            } else if (attempt.failure().orElseThrow().verdict() == Verdict.UNRESOLVED
                    || attempts.stream().noneMatch(ModuleTrial.Attempt::isRight)) {
                throw new BadInputException(
                        "it is " + attempt.failure().orElseThrow().verdict() + " by "
                                + attempt.method().name() + ": " + reason(attempt));
            }
        }
        throw new BadInputException(Repeats.PASSES);
    }

    private void reduceBuild(ModuleTrial.Attempt failing) throws IOException {
        var copy = new ProgramCopy(test.program(), failing);
        ReductionContext own = context.with(copy.tools(context.suspect()));
        TestFile step = copy.lastStep();
        Optional<String> module = step.body().startsWith("BC") ? own.asIr(step.body()) : Optional.empty();
        step = module.isPresent() ? TestFile.ofIr(step.commands(), module.get()) : step;
        CandidateRun run = runner.run(step, own.suspect(), failing.hangs() ? FailureReduction.HANG : context.limit());
        Symptom symptom = Symptom.of(run)
                .orElseThrow(() -> new BadInputException(
                        "the command that failed passes when it is run again, on a copy of its input: "
                                + reason(failing)));
        FailureReduction.reduce(
                step,
                run,
                symptom,
                symptom.crashed() || symptom.hangs() || own.good().isPresent()
                        ? own
                        : judgedByNative(own, symptom, step));
    }

    /** A compiler that refuses a program is wrong for as long as the native one takes it. */
    private ReductionContext judgedByNative(ReductionContext own, Symptom symptom, TestFile step) throws IOException {
        Optional<Path> compiler = own.embedded()
                .orElse(own.suspect())
                .find(test.setting()
                        .methods()
                        .toolset()
                        .system()
                        .of(test.program().build().has(Language.CXX)));
        Path folder = runner.newFolder();
        if (compiler.isPresent()) {
            Files.createSymbolicLink(folder.resolve(symptom.tool()), compiler.get());
        }
        for (TestedTools tools : Stream.concat(Stream.of(own.suspect().preferring(folder)), own.embedded().stream())
                .toList()) {
            if (runner.run(step, tools, context.limit()).passed()) {
                return own.judgedBy(tools);
            }
        }
        throw FailureReduction.needsGood(symptom);
    }

    private void reduceSource(ModuleTrial.Attempt failing, String stage) throws IOException {
        var copy = new ProgramCopy(test.program(), failing);
        ReductionContext own = context.with(copy.tools(context.suspect()));
        TestFile program = context.fitted(copy.whole());
        var trusted = new ArrayList<SourceReduction.Build>();
        own.good().ifPresent(tools -> trusted.add(new SourceReduction.Build(program.commands(), tools)));
        ModuleTrial.Attempt ofNative = runner.execute(trial::nativeAttempt);
        for (Method method : test.methods()) {
            ModuleTrial.Attempt other = trusted.isEmpty() && !ofNative.isRight() && !method.equals(failing.method())
                    ? attempt(method)
                    : failing;
            if (other.isRight()) {
                trusted.add(build(other, context.suspect()));
            }
        }
        if (trusted.isEmpty() && !ofNative.isRight()) {
            throw new BadInputException("no method gets it right, so the reference output may be wrong ("
                    + failing.method().name() + ": " + reason(failing) + "); if it is not, "
                    + FailureReduction.NEEDS_GOOD);
        }
        context.diagnosis().set(Diagnosis.Fact.STAGE, stage);
        CandidateRun timed = own.run(program);
        var reduction = new SourceReduction(
                own,
                trusted,
                ReductionContext.limitFor(timed.time()),
                (trial.nativeTime().isZero() ? timed.time() : trial.nativeTime())
                        .multipliedBy(5)
                        .plusMillis(200));
        if (ofNative.product().isPresent()) {
            reduction.guardBy(
                    build(
                            ofNative,
                            ofNative.isRight() ? context.suspect() : own.good().orElse(context.suspect())),
                    program);
        }
        reduction.reduce(program);
    }

    private SourceReduction.Build build(ModuleTrial.Attempt attempt, TestedTools tools) throws IOException {
        var copy = new ProgramCopy(test.program(), attempt);
        return new SourceReduction.Build(copy.whole().commands(), attempt.isRight() ? copy.tools(tools) : tools);
    }
}
