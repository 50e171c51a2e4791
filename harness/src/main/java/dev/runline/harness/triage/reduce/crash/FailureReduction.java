package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.shell.Transcript;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.ir.Promises;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import dev.runline.harness.triage.reduce.passes.PassPipeline;
import dev.runline.harness.triage.reduce.passes.PassSearch;
import dev.runline.harness.triage.reduce.shrink.Shrinker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shrinks a test while it fails in the same way: by a crash, a hang, or anything else if sound tools can say that it is
 * still a fair test.
 */
public final class FailureReduction {
    public static final String NEEDS_GOOD =
            "only sound tools can say what is right here: name their folder with --good";

    /** A command that was seen to hang is given so long from then on. */
    public static final Duration HANG = Duration.ofSeconds(5);

    private static final Duration SHORTEST_HANG = Duration.ofMillis(300);
    private static final Pattern RUNNING =
            Pattern.compile("Running pass ['\"](.+?)['\"] on function ['\"]@?(.+?)['\"]");

    private final ReductionContext context;
    private final Diagnosis diagnosis;
    private final Symptom symptom;
    private final Duration limit;

    private FailureReduction(ReductionContext context, Symptom symptom, Duration limit) {
        this.context = context;
        this.diagnosis = context.diagnosis();
        this.symptom = symptom;
        this.limit = limit;
    }

    /** {@code run} is the test's own, with that symptom. */
    public static void reduce(TestFile whole, CandidateRun run, Symptom seen, ReductionContext context)
            throws IOException {
        context.diagnosis().step("finding the command");
        Duration limit = seen.hangs() ? hangLimit(context, run) : ReductionContext.limitFor(run.time());
        var failing = new Isolation.Failing(
                whole.checks().isEmpty() ? whole.withCommands(whole.commands().subList(0, run.line() + 1)) : whole,
                seen);
        if (seen.crashed() || seen.hangs()) {
            failing = new Isolation(context, limit).of(failing, run.line());
        }
        Symptom symptom = failing.symptom();
        // The frames of a stack that overflows differ from run to run.
        if (!symptom.frames().isEmpty() && !symptom.isIn(context.run(failing.test()))) {
            symptom = symptom.withoutFrames();
        }
        context.diagnosis().set(Diagnosis.Fact.FAILURE, symptom.describe());
        context.diagnosis().set(Diagnosis.Fact.STAGE, stageOf(symptom.tool()));
        if (!symptom.hangs()) {
            new FailureReduction(context, symptom, limit).reduce(failing.test());
            context.confirm();
            return;
        }
        // Each step that is accepted costs the whole limit, so it starts short, and may then take what is slow for a
        // hang.
        for (Duration brief = startTime(failing.test(), context); ; brief = brief.multipliedBy(4)) {
            TestFile small = new FailureReduction(context, symptom, brief).reduce(failing.test());
            if (brief.compareTo(HANG) >= 0 || symptom.isIn(context.runner().run(small, context.suspect(), HANG))) {
                return;
            }
        }
    }

    private static Duration hangLimit(ReductionContext context, CandidateRun run) {
        return Collections.min(List.of(run.time(), context.limit(), Duration.ofSeconds(3)));
    }

    private static Duration startTime(TestFile test, ReductionContext context) throws IOException {
        return context.runner()
                .run(test.withBody(""), context.suspect(), HANG)
                .time()
                .multipliedBy(3)
                .plus(SHORTEST_HANG);
    }

    private static String stageOf(String tool) {
        return switch (tool.replaceFirst("-\\d+$", "")) {
            case "opt" -> Diagnosis.OPTIMIZER;
            case "llc" -> Diagnosis.CODE_GENERATOR;
            case "lli" -> Diagnosis.JIT;
            case "clang", "clang++" -> Diagnosis.FRONT_END;
            case "FileCheck" -> "";
            default -> tool;
        };
    }

    private boolean fails(TestFile test) throws IOException {
        // An input on which a tool crashes need not be valid, but a test is better if it is.
        return symptom.isIn(context.runner().run(test, context.suspect(), limit))
                && context.passesWithGood(test, context.limit());
    }

    private TestFile reduce(TestFile start) throws IOException {
        if (!context.passesWithGood(start, context.limit())) {
            throw new BadInputException("it fails with the tools of --good too, so they cannot tell what is right");
        }
        diagnosis.startedFrom(start);
        UnaryOperator<TestFile> form = FinalForm.of(start, symptom, HANG, context);
        Consumer<TestFile> improved = test -> diagnosis.improve(form.apply(test));
        improved.accept(start);
        List<ToolCall> calls = ToolCall.all(start);
        boolean isOpt =
                calls.size() == 1 && calls.get(0).is("opt") && start.name().endsWith(".ll");
        TestFile test = isOpt ? inOpt(calls.get(0), improved) : withFewestWords(start);
        if (!isOpt) {
            test = calls.size() > 1 && context.good().isPresent() ? withGuiltyTool(test) : test;
            improved.accept(test);
            test = new Shrinker(
                            context,
                            calls.size() == 1 ? withFewestFunctions(test, improved) : test,
                            this::fails,
                            improved)
                    .shrink();
            test = withFewestWords(test);
        }
        improved.accept(test);
        if (calls.size() == 1 && !isOpt) {
            running(test).ifPresent(found -> diagnosis.set(Diagnosis.Fact.PASSES, found.group(1)));
        }
        return test;
    }

    /** The pass and the function that LLVM names when it crashes. */
    private Optional<MatchResult> running(TestFile test) throws IOException {
        return (symptom.crashed() ? context.run(test).cause() : Optional.<Transcript.Executed>empty())
                .stream()
                        .flatMap(
                                command -> RUNNING.matcher(command.err().text()).results())
                        .reduce((outer, inner) -> inner);
    }

    /** The stage is the tool whose sound twin alone makes the test pass. Of opt, the fewest passes are kept. */
    private TestFile withGuiltyTool(TestFile test) throws IOException {
        for (ToolCall call : ToolCall.all(test)) {
            Optional<Path> twin = context.good().orElseThrow().find(call.tool());
            if (twin.isPresent()
                    && !twin.equals(context.suspect().find(call.tool()))
                    && context.run(call.with(
                                    BuildStep.words(TestFile.literal(twin.get().toString()), call.arguments())))
                            .passed()) {
                diagnosis.set(Diagnosis.Fact.STAGE, stageOf(call.tool()));
                return call.is("opt") ? withFewestPasses(call) : test;
            }
        }
        return test;
    }

    private TestFile withFewestPasses(ToolCall call) throws IOException {
        OptCommand opt = OptCommand.of(List.of(call.tool()), call.arguments(), context);
        List<String> output = call.arguments().stream()
                .filter(word -> word.matches("--?(S|disable-output|f)"))
                .toList();
        Function<List<PassPipeline.Pass>, TestFile> with = passes -> call.with(
                BuildStep.words(opt.start(), output, "-passes=" + ShellQuoting.quote(new PassPipeline(passes).text())));
        if (!fails(with.apply(opt.pipeline().passes()))) {
            return call.test();
        }
        var fewest =
                new PassPipeline(context.search().fewest(opt.pipeline().passes(), passes -> fails(with.apply(passes))));
        diagnosis.set(Diagnosis.Fact.PASSES, fewest.names());
        return with.apply(fewest.passes());
    }

    private TestFile inOpt(ToolCall call, Consumer<TestFile> improved) throws IOException {
        diagnosis.step("finding the pass");
        Function<PassSearch.Case, TestFile> asTest = each -> call.test()
                .withCommands(List.of(each.opt().line("-disable-output")))
                .withBody(each.module());
        var passes = new PassSearch(context, each -> fails(asTest.apply(each)));
        var all = new PassSearch.Case(call.test().body(), OptCommand.of(call.start(), call.options(), context));
        if (all.opt().pipeline().size() == 0 || !passes.fails().holds(all)) {
            return withFewestWords(new Shrinker(context, call.test(), this::fails, improved).shrink());
        }
        PassSearch.Case found = passes.last(passes.prefix(all));
        diagnosis.set(
                Diagnosis.Fact.PASSES,
                found.opt().pipeline().size() == 1 ? found.opt().pipeline().names() : "");
        improved.accept(asTest.apply(found));
        found = new PassSearch.Case(
                withFewestFunctions(asTest.apply(found), improved).body(), found.opt());
        // What is left of the passes may go once the module is small, and then more of the module.
        for (int before = Integer.MAX_VALUE; found.opt().pipeline().size() < before; ) {
            found = passes.fewest(found);
            before = found.opt().pipeline().size();
            diagnosis.set(Diagnosis.Fact.PASSES, found.opt().pipeline().names());
            String small = new Shrinker(context, asTest.apply(found), this::fails, improved)
                    .shrink()
                    .body();
            found = passes.fewest(new PassSearch.Case(small, found.opt()));
        }
        return asTest.apply(passes.plainest(found));
    }

    /** llvm-reduce would find these too, but each of its trials has to read and write the whole module. */
    private TestFile withFewestFunctions(TestFile test, Consumer<TestFile> improved) throws IOException {
        IrModule module = ModuleSplit.withoutAliases(IrModule.parse(test.body()));
        Function<List<String>, TestFile> with = kept -> {
            var others = new ArrayList<>(module.functions().keySet());
            others.removeAll(new HashSet<>(kept));
            return test.withBody(module.withoutBodies(others)
                    .reachableFrom(String.join(" ", kept))
                    .text());
        };
        List<String> all = List.copyOf(module.functions().keySet());
        if (!test.name().endsWith(".ll") || all.isEmpty() || !fails(with.apply(all))) {
            return test;
        }
        diagnosis.step("finding the function");
        List<String> needed = context.search().fewest(all, kept -> fails(with.apply(kept)));
        TestFile small = with.apply(needed);
        diagnosis.set(
                Diagnosis.Fact.FUNCTION,
                running(small)
                        .map(found -> found.group(2))
                        .orElse(needed.stream().map(IrModule::plain).collect(Collectors.joining(", "))));
        TestFile bare =
                small.withBody(Promises.withoutAny(IrModule.parse(small.body())).text());
        small = fails(bare) ? bare : small;
        improved.accept(small);
        return small;
    }

    /** Without the lines and options that make no difference. */
    private TestFile withFewestWords(TestFile start) throws IOException {
        TestFile test = start.withCommands(context.search()
                .fewest(start.commands(), lines -> !lines.isEmpty() && fails(start.withCommands(lines))));
        for (int i = 0; i < ToolCall.all(test).size(); i++) {
            ToolCall call = ToolCall.all(test).get(i);
            List<String> words = call.arguments();
            // Without these, a mended tool would go on to a stage that the input is no longer fit for.
            List<Integer> options = IntStream.range(0, words.size())
                    .filter(at ->
                            words.get(at).matches("-[^%]+|-I.*") && !call.tool().equals("FileCheck"))
                    .filter(at -> !words.get(at).matches("-[ocSE]|-cc1|-fsyntax-only|-emit-.*|-disable-output"))
                    .filter(at -> at + 1 == words.size() || words.get(at + 1).matches("[-%].*"))
                    .boxed()
                    .toList();
            Function<List<Integer>, TestFile> with = kept -> call.with(Stream.concat(
                            Stream.of(call.start().get(call.start().size() - 1)),
                            IntStream.range(0, words.size())
                                    .filter(at -> kept.contains(at) || !options.contains(at))
                                    .mapToObj(words::get))
                    .toList());
            test = with.apply(context.search().fewest(options, kept -> fails(with.apply(kept))));
        }
        return test;
    }
}
