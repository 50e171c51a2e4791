package dev.runline.harness.triage.reduce;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.CbeMethod;
import dev.runline.harness.program.method.JitMethod;
import dev.runline.harness.program.method.LlcMethod;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.trial.ModuleTrial;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.machine.ProgramInput;
import dev.runline.harness.triage.reduce.machine.Survey;
import dev.runline.harness.triage.reduce.miscompile.GuiltyFunction;
import dev.runline.harness.triage.reduce.miscompile.Miscompile;
import dev.runline.harness.triage.reduce.miscompile.MiscompileReduction;
import dev.runline.harness.triage.reduce.miscompile.OptimizerFault;
import dev.runline.harness.triage.reduce.miscompile.Way;
import dev.runline.harness.triage.reduce.miscompile.WholeProgram;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Tells which of LLVM's stages makes a program go wrong, by running its module in ways that leave one out. */
final class StageSearch {
    private static final Duration LONG_RUN = Duration.ofMillis(200);
    private static final Duration SLOW_TRIAL = Duration.ofSeconds(3);
    private static final long CHECKED_STEPS = 3_000_000;

    private final ProgramCase test;
    private final ModuleTrial trial;
    private final ModuleTrial.Attempt failing;
    private final ReductionContext context;
    private final ProgramInput input;
    private final Method plainLlc;

    StageSearch(ProgramCase test, ModuleTrial trial, ModuleTrial.Attempt failing, ReductionContext context) {
        this.test = test;
        this.trial = trial;
        this.failing = failing;
        this.context = context;
        this.input = new ProgramCopy(test.program(), failing).input();
        this.plainLlc =
                new LlcMethod(Method.LLC, List.of("-O0"), named(Method.LLC).under());
    }

    static boolean knows(Method method) {
        return method instanceof LlcMethod || method instanceof JitMethod || method instanceof CbeMethod;
    }

    /** Returns false if what the front end made is wrong already. */
    boolean reduce() throws IOException {
        context.diagnosis().step("finding the stage");
        Path linked;
        Path optimized;
        try {
            linked = failing.compilation().linked().file();
            optimized = failing.compilation().optimized().file();
        } catch (MethodFailure e) {
            throw new IllegalStateException("a program that ran was not built", e);
        }
        String source = text(linked);

        Method own = failing.method();
        List<Method> others = Stream.of(named(Method.LLC), named(Method.JIT), named(Method.CBE), plainLlc)
                .filter(method -> knows(method) && !method.equals(own))
                .toList();
        // Each trial that hangs costs the whole limit, and none that ends takes longer than the unoptimized module.
        Duration start = context.runner().elapsed();
        if (failing.hangs() && attempt(own, linked, Optional.empty()).isRight()) {
            trial.shorten(context.runner().elapsed().minus(start).multipliedBy(2));
        }
        Optional<Method> rightLater = firstRight(others, optimized);
        boolean quick = rightLater.isEmpty() && trial.nativeTime().compareTo(LONG_RUN) < 0;
        Optional<Method> rightBefore = firstRight(
                rightLater.isPresent()
                        ? List.of(own)
                        : Stream.concat(quick ? Stream.of(plainLlc, own) : Stream.of(own), others.stream())
                                .distinct()
                                .toList(),
                linked);
        // Back ends differ in what they make of a promise that the optimizer had no right to give.
        boolean spoilt = rightLater.isEmpty()
                || (rightBefore.isPresent()
                        && Survey.undefinedBehaviour(IrModule.parse(text(optimized)), input, CHECKED_STEPS)
                                .isPresent());
        Optional<Miscompile> left = Optional.empty();
        Map<Diagnosis.Fact, String> facts = Map.of();
        for (boolean optimizer : List.of(spoilt, !spoilt)) {
            if ((optimizer ? rightBefore : rightLater).isPresent()) {
                context.diagnosis().startedFrom(TestFile.ofIr(List.of(), source));
                Optional<Miscompile> unreduced = optimizer
                        ? inOptimizer(source, rightBefore.orElseThrow())
                        : inBackEnd(text(optimized), rightLater.orElseThrow());
                if (unreduced.isEmpty()) {
                    return true;
                } else if (left.isEmpty()) {
                    left = unreduced;
                    facts = context.diagnosis().facts();
                }
                context.diagnosis().set(Diagnosis.Fact.PASSES, "");
                context.diagnosis().set(Diagnosis.Fact.FUNCTION, "");
            }
        }
        if (left.isEmpty()
                && firstRight(List.of(named(Method.INTERPRETER)), linked).isEmpty()) {
            return false;
        } else if (left.isEmpty()) {
            context.diagnosis().startedFrom(TestFile.ofIr(List.of(), source));
            left = inBackEnd(source, named(Method.INTERPRETER));
        }
        facts.forEach(context.diagnosis()::set);
        if (left.isPresent()) {
            WholeProgram.keep(left.get(), trial.shortLimit(), context);
        }
        return true;
    }

    private Method named(String name) {
        return test.setting().methods().named(name).orElseThrow();
    }

    private String text(Path bitcode) throws IOException {
        return context.asIr(Utf8.decode(Files.readAllBytes(bitcode)))
                .orElseThrow(() -> new BadInputException("neither llvm-dis nor opt can print its bitcode"));
    }

    private ModuleTrial.Attempt attempt(Method method, Path module, Optional<Path> object) throws IOException {
        ModuleTrial.Attempt attempt = context.runner()
                .execute(execution ->
                        trial.attempt(method, new ModuleTrial.Start(Optional.of(module), object), execution));
        FileTrees.delete(attempt.folder());
        return attempt;
    }

    private Optional<Method> firstRight(List<Method> methods, Path module) throws IOException {
        return context.search()
                .first(
                        methods,
                        method -> attempt(method, module, Optional.empty()).isRight()
                                ? Optional.of(method)
                                : Optional.<Method>empty())
                .map(DeltaSearch.Found::result);
    }

    private boolean goesWrong(Method method, String module, Optional<String> object) throws IOException {
        Path folder = context.runner().newFolder();
        Path file = Files.write(folder.resolve("module.ll"), Utf8.encode(module));
        Optional<Path> more = object.isEmpty()
                ? Optional.empty()
                : Optional.of(Files.write(folder.resolve("part.o"), Utf8.encode(object.get())));
        boolean wrong = attempt(method, file, more).ranWrongly();
        FileTrees.delete(folder);
        return wrong;
    }

    private Optional<Miscompile> inOptimizer(String source, Method sound) throws IOException {
        List<String> flags =
                failing.compilation().optFlags().stream().map(TestFile::literal).toList();
        return new OptimizerFault(context, module -> goesWrong(sound, module, Optional.empty()), input, failing.hangs())
                .reduce(
                        source,
                        OptCommand.of(List.of("opt"), flags, context),
                        (failing.hangs()
                                                ? trial.shortLimit()
                                                : trial.nativeTime().multipliedBy(2))
                                        .compareTo(SLOW_TRIAL)
                                > 0);
    }

    private Optional<Miscompile> inBackEnd(String module, Method sound) throws IOException {
        // lli has llc's code generator, so the JIT is at fault only if llc gets the program right.
        boolean shared = failing.method() instanceof JitMethod
                && !sound.equals(named(Method.LLC))
                && goesWrong(named(Method.LLC), module, Optional.empty());
        Method suspect = shared ? named(Method.LLC) : failing.method();
        context.diagnosis().set(Diagnosis.Fact.STAGE, way(suspect).stage());
        // llc compiles one part, and the other method takes the rest with the variables.
        boolean inLlc = suspect instanceof LlcMethod;
        String llc = "llc "
                + String.join(
                        " ",
                        way(inLlc ? suspect : sound instanceof LlcMethod ? sound : named(Method.LLC))
                                .flags())
                + " -filetype=obj -relocation-model=pic %s -o " + CandidateRun.PRODUCT;
        List<String> guilty = !knows(sound)
                ? List.of()
                : GuiltyFunction.find(module, context, (whole, names) -> {
                    ModuleSplit split = ModuleSplit.of(whole, inLlc ? names : ModuleSplit.otherFunctions(whole, names));
                    Optional<String> object = context.produce(
                            TestFile.ofIr(List.of(llc), split.chosen().text()));
                    return object.isPresent()
                            && goesWrong(inLlc ? sound : suspect, split.rest().text(), object);
                });
        var fault = new Miscompile(module, input, guilty, way(suspect), way(sound), failing.hangs());
        return new MiscompileReduction(fault, context).reduce() ? Optional.empty() : Optional.of(fault);
    }

    private Way way(Method method) {
        Function<List<String>, String[]> flags = own -> failing.compilation().codeGeneratorFlags(own).stream()
                .map(TestFile::literal)
                .toArray(String[]::new);
        TestedTools embedded = context.embedded().orElse(context.suspect());
        if (method instanceof LlcMethod llc) {
            return Way.of(context.suspect(), Way.BackEnd.LLC, flags.apply(llc.flags()));
        } else if (method instanceof JitMethod jit) {
            return Way.of(context.suspect(), Way.BackEnd.LLI, flags.apply(jit.flags()));
        }
        return Way.of(embedded, Way.BackEnd.CBE);
    }
}
