package dev.runline.harness.program.trial;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.Access;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.CompilerFigures;
import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.build.StepCache;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.Compilation;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.ProgramChoices;
import dev.runline.harness.program.settings.RunPolicy;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.InterruptibleText;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Builds a program by every method, runs the builds in turns, and sums up. */
final class Trial {
    /** A short limit is meant for the runs, and a compiler on a busy machine may need longer. */
    private static final Duration SHORTEST_BUILD_LIMIT = Duration.ofSeconds(30);

    /** Below what the builder keeps of a command's output, so that no sum misses a part of it. */
    private static final int MAX_REPORT_CHARACTERS = 8_000_000;

    private final ProgramCase test;
    private final Execution execution;
    private final Program program;
    private final ProgramChoices choices;
    private final BuildRunner builder;
    private final Compilation compilation;
    private final ProgramRunner runner;
    private final OutputChecker checker;
    private final MethodResults results;
    private final BenchmarkResults benchmarks;
    private final boolean compileOnly;

    Trial(ProgramCase test, Execution execution) {
        this(test, execution, Optional.empty());
    }

    Trial(ProgramCase test, Execution execution, Optional<StepCache> steps) {
        this.test = test;
        this.execution = execution;
        this.program = test.program();
        this.choices = test.context().choices();
        Duration limit = test.setting().policy().timeout();
        Duration buildLimit = limit.isZero() ? limit : Collections.max(List.of(limit, SHORTEST_BUILD_LIMIT));
        var plain = new BuildRunner(
                execution, test.setting().suite(), test.context().machine(), program.folder(), buildLimit);
        this.builder = steps.map(plain::reusing).orElse(plain);
        this.compileOnly = choices.tools().options().compileOnly();
        this.benchmarks = new BenchmarkResults(test.setting().policy());
        this.runner = new ProgramRunner(test, execution, builder);
        this.checker = new OutputChecker(program.expectation(), choices.size(), runner);
        this.results = new MethodResults(test);
        this.compilation = newCompilation();
    }

    private Compilation newCompilation() {
        return new Compilation(
                program, test.scratch(), builder, test.setting().methods().toolset(), this::train);
    }

    /** The instrumented program is the compiler's work too, so it is judged where a reference can do that. */
    private void train(String method, BuiltProgram instrumented) throws IOException, MethodFailure {
        JobSlots.Lease lease = test.context().machine().share();
        try {
            if (checker.hasReference()) {
                checker.runAndJudge(method + ".training", instrumented);
            } else {
                runner.run(method + ".training", instrumented, false);
            }
        } catch (MethodFailure failure) {
            throw failure.during("the training run");
        } finally {
            lease.end();
        }
    }

    Result run(Optional<RunFilter> filter) throws IOException {
        builder.log("cd " + ShellQuoting.quote(program.folder().toString()));
        try {
            prepare();
        } catch (MethodFailure failure) {
            String note = Places.show(program.place()) + ": " + failure.reason();
            return Result.of(failure.verdict(), builder.transcript() + note).withNotes(List.of(note));
        }
        Map<String, BuiltProgram> products = compileOnly ? timeBuilds() : build();
        Optional<Recipe> recipe = filter.isPresent() ? recipe(products) : Optional.empty();
        if (recipe.isEmpty()) {
            return finish(products);
        }
        Result result = filter.get().apply(recipe.get(), log -> {
            program.expectation().reference(choices.size()).ifPresent(file -> log.note(Access.Kind.READ, file));
            return finish(products);
        });
        if (!result.verdict().wasReached()) {
            runner.cleanUp(false);
        }
        return result;
    }

    /** Also copies the data to the scratch folder. Empty if the program must go on whatever has changed. */
    private Optional<Recipe> recipe(Map<String, BuiltProgram> products) throws IOException {
        if (products.isEmpty()
                || results.hasFailure()
                || compileOnly
                || choices.bless()
                || test.context().analysis().isPresent()) {
            return Optional.empty();
        }
        RunPolicy policy = test.setting().policy();
        var settings = new ArrayList<Object>(List.of(
                program,
                program.expectation().reference(choices.size()),
                choices.samples(),
                policy.timeout(),
                policy.memory(),
                new TreeSet<>(policy.xfail()),
                results.soFar()));
        try {
            for (var product : products.entrySet()) {
                Command command = builder.command(product.getValue().words());
                settings.addAll(List.of(product.getKey(), product.getValue().start(), command.executable()));
                settings.add(ShellQuoting.join(command.words()));
            }
            runner.copyData();
        } catch (MethodFailure reportedByTheRun) {
            return Optional.empty();
        }
        return Optional.of(
                new Recipe(settings.toString(), test.setting().suite().toolbox().environment(), test.scratch()));
    }

    private Result finish(Map<String, BuiltProgram> products) throws IOException {
        if (!products.isEmpty()) {
            if (!compileOnly) {
                JobSlots machine = test.context().machine();
                JobSlots.Lease lease = choices.samples().isPresent() ? machine.monopolize() : machine.share();
                try {
                    measure(products);
                } finally {
                    lease.end();
                }
            }
            checker.doubt().ifPresent(doubt -> results.note(Method.NATIVE, "warning: " + doubt));
            runner.cleanUp(results.hasFailure());
            products.forEach((method, product) -> test.context().builds().passed(test, method, product));
        }
        if (test.context().analysis().isPresent()) {
            analyze(test.context().analysis().get());
        }
        return benchmarks.addTo(results.result(builder.transcript()));
    }

    /** Builds by one method, as {@link #run} does. */
    BuiltProgram rebuild(String method) throws IOException, MethodFailure {
        prepare();
        return compilation.build(test.setting().methods().named(method).orElseThrow());
    }

    void prepare() throws IOException, MethodFailure {
        if (program.build().generation().isPresent()) {
            Program.Generation generation = program.build().generation().get();
            FileTrees.delete(generation.folder());
            Files.createDirectories(generation.folder());
            for (String command : generation.commands()) {
                builder.ask(List.of(
                        "sh",
                        "-c",
                        "cd " + ShellQuoting.quote(generation.folder().toString()) + " && " + command));
            }
        }
        for (Program.Source source : program.build().sources()) {
            if (!Files.isRegularFile(source.file())) {
                throw new MethodFailure(
                        Verdict.UNRESOLVED, "the source file " + Places.show(source.file()) + " does not exist");
            } else if (!test.setting().methods().isSource(source.file())) {
                throw new MethodFailure(Verdict.UNSUPPORTED, "no method compiles " + Places.show(source.file()));
            }
        }
        compilation.translated();
    }

    private Map<String, BuiltProgram> build() throws IOException {
        var methods = new ArrayList<>(test.methods());
        Method oracle = test.setting().methods().named(Method.NATIVE).orElseThrow();
        // Native runs first, and runs unasked where nothing else can say what is right.
        if (methods.remove(oracle) || choices.bless() || (!methods.isEmpty() && needsOracle())) {
            methods.add(0, oracle);
        }
        var products = new LinkedHashMap<String, BuiltProgram>();
        for (Method method : methods) {
            builder.log("# " + method.name() + ": build");
            try {
                BuiltProgram product = compilation.build(method);
                if (compileOnly && !product.metrics().containsKey(BuiltProgram.COMPILE_TIME)) {
                    throw new MethodFailure(Verdict.UNSUPPORTED, "it compiles nothing before the program runs");
                } else if (compileOnly && Files.isRegularFile(product.file()) && Files.size(product.file()) == 0) {
                    throw new MethodFailure(Verdict.FAIL, "the build left " + Places.show(product.file()) + " empty");
                }
                results.built(method.name(), product);
                if (choices.tools().options().mode().stats()
                        && test.methods().contains(method)
                        && product.metrics().keySet().stream()
                                .noneMatch(name -> name.startsWith(CompilerFigures.STATS))) {
                    results.note(
                            method.name(),
                            "warning: --stats: its tools gave no counters; LLVM keeps them only if built with assertions");
                }
                products.put(method.name(), product);
            } catch (MethodFailure failure) {
                boolean needed = choices.bless() || needsOracle() || methods.size() == 1;
                if (method.equals(oracle) && !needed) {
                    if (failure.verdict() != Verdict.UNSUPPORTED) {
                        results.note(
                                Method.NATIVE,
                                (compileOnly
                                                ? "warning: not built: "
                                                : "warning: not built, so the reference output alone judges: ")
                                        + failure.reason());
                    }
                    results.excuse(Method.NATIVE);
                } else {
                    results.fail(method.name(), failure);
                }
            }
        }
        return products;
    }

    private boolean needsOracle() {
        return !compileOnly && !checker.hasReference();
    }

    /** Where nothing is run, it is the builds that are sampled, in turns and with the machine to themselves. */
    private Map<String, BuiltProgram> timeBuilds() throws IOException {
        JobSlots.Lease lease =
                choices.samples().isPresent() ? test.context().machine().monopolize() : () -> {};
        try {
            Map<String, BuiltProgram> products = build();
            products.keySet().forEach(method -> results.ran(method, Map.of()));
            for (int round = 1; round < choices.samples().orElse(1); round++) {
                Compilation again = newCompilation();
                for (String method : List.copyOf(products.keySet())) {
                    builder.log("# " + method + ": build again");
                    try {
                        results.ran(
                                method,
                                again.build(test.setting()
                                                .methods()
                                                .named(method)
                                                .orElseThrow())
                                        .metrics());
                    } catch (MethodFailure failure) {
                        results.fail(method, failure);
                        products.remove(method);
                    }
                }
            }
            return products;
        } finally {
            lease.end();
        }
    }

    /** Rounds rather than blocks, so that a drift in the machine's speed falls on all methods alike. */
    private void measure(Map<String, BuiltProgram> products) throws IOException {
        for (int round = 0; round < choices.samples().orElse(1); round++) {
            for (var each = products.entrySet().iterator(); each.hasNext(); ) {
                Map.Entry<String, BuiltProgram> entry = each.next();
                String method = entry.getKey();
                try {
                    if (round == 0 && choices.bless() && method.equals(Method.NATIVE)) {
                        checker.bless(entry.getValue())
                                .ifPresent(file -> results.note(Places.show(file) + ": written"));
                    }
                    ProgramRunner.Run run = checker.runAndJudge(method, entry.getValue());
                    Optional<String> error = run.benchmarks().flatMap(report -> benchmarks.add(method, report));
                    if (error.isPresent()) {
                        results.fail(method, run.failure(error.get()));
                        each.remove();
                    } else {
                        results.ran(method, run.benchmarks().isPresent() ? Map.of() : run.measured());
                    }
                } catch (MethodFailure failure) {
                    benchmarks.forget(method);
                    results.fail(method, failure);
                    each.remove();
                }
            }
        }
    }

    private void analyze(Analysis analysis) throws IOException {
        Path scratch = test.scratch().resolve("report");
        var values = new HashMap<String, List<String>>(Map.of(
                "%name",
                List.of(program.name()), "%S", BuildStep.words(program.folder()), "%T", BuildStep.words(scratch)));
        var printed = new StringBuilder();
        FileTrees.delete(scratch);
        try {
            for (CommandTemplate command : analysis.commands()) {
                builder.log("# report");
                Files.createDirectories(scratch);
                if (command.uses("%bitcode")) {
                    values.put("%bitcode", BuildStep.words(compilation.linked().file()));
                }
                if (command.uses("%optimized")) {
                    values.put(
                            "%optimized",
                            BuildStep.words(compilation.optimized().file()));
                }
                String output = builder.ask(command.expand(values));
                if (output.length() > MAX_REPORT_CHARACTERS) {
                    throw new MethodFailure(
                            Verdict.UNRESOLVED, "a command printed more than the limit of 8 million characters");
                }
                printed.append(output).append(output.isEmpty() || output.endsWith("\n") ? "" : "\n");
            }
            Duration limit = test.setting().policy().timeout();
            results.analyzed(execution
                    .within(limit, unused -> analysis.extract(new InterruptibleText(printed.toString())))
                    .orElseThrow(() -> new MethodFailure(
                            Verdict.TIMEOUT, "a column's regex reached the time limit of " + Decimals.limit(limit))));
        } catch (MethodFailure failure) {
            results.analysisFailed(failure);
        } catch (StackOverflowError e) {
            results.analysisFailed(new MethodFailure(
                    Verdict.UNRESOLVED, "a column's regex repeats a group too often; write [ab]* for (a|b)*"));
        }
    }
}
