package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.CommandWords;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import dev.runline.harness.triage.reduce.shrink.Shrinker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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
    private static final int KILLED = 128 + 9;

    private final ReductionContext context;
    private final Diagnosis diagnosis;
    private final Symptom symptom;
    private final TestFile start;
    private final boolean isOpt;

    /** The embedded tools, where they accept the IR and so can see to it that a mended tool will. */
    private final Optional<TestedTools> judge;

    private final UnaryOperator<TestFile> form;

    private FailureReduction(ReductionContext context, Isolation.Failing failing) throws IOException {
        this.context = context;
        this.diagnosis = context.diagnosis();
        this.symptom = failing.symptom();
        this.start = failing.test();
        boolean isIr = start.name().endsWith(".ll")
                && ToolCall.all(start).size() == 1
                && context.asIr(start.body()).isPresent();
        this.isOpt = isIr && ToolCall.last(start).is("opt");
        // opt takes any IR that its verifier takes.
        boolean valid = isOpt && !failing.negated();
        this.judge = isIr
                        && !valid
                        && context.good().isEmpty()
                        && context.embedded().isPresent()
                        && accepts(context.embedded().get(), start)
                ? context.embedded()
                : Optional.empty();
        if (CommandWords.is(symptom.tool(), "lli")
                && judge.isEmpty()
                && context.good().isEmpty()) {
            throw needsGood(symptom);
        }
        this.form = new FinalForm(symptom, context).choose(start, valid || judge.isPresent());
    }

    /** {@code run} is the test's own, with that symptom. */
    public static void reduce(TestFile whole, CandidateRun run, Symptom seen, ReductionContext context)
            throws IOException {
        Diagnosis diagnosis = context.diagnosis();
        diagnosis.step("finding the command");
        Duration limit = seen.hangs() ? HANG : ReductionContext.limitFor(run.time());
        Isolation.Failing failing = new Isolation(context, limit).of(whole, seen, run.line());
        Symptom symptom = failing.symptom();
        diagnosis.set(Diagnosis.Fact.FAILURE, symptom.describe());
        diagnosis.set(Diagnosis.Fact.STAGE, stageOf(symptom.tool()));
        if (context.good().isEmpty() && !symptom.crashed() && !symptom.hangs()) {
            throw needsGood(symptom);
        } else if (symptom.status() == KILLED) {
            diagnosis.note("the tool may have been killed for passing --memory, and the test has no such limit");
        }
        var reduction = new FailureReduction(context, failing);
        Consumer<TestFile> publish = test -> diagnosis.improve(reduction.form.apply(test));
        publish.accept(failing.test());
        if (!symptom.hangs()) {
            publish.accept(reduction.shrink(limit, publish));
            context.confirm();
            return;
        }
        // Each step that is accepted costs the whole limit. So that starts short, and may take what is only slow for a
        // hang.
        Duration idle = context.runner()
                .run(failing.test().withBody(""), context.suspect(), HANG)
                .time();
        for (Duration brief = idle.multipliedBy(3).plus(SHORTEST_HANG); ; brief = brief.multipliedBy(4)) {
            TestFile small = reduction.shrink(Collections.min(List.of(brief, HANG)), diagnosis::show);
            if (brief.compareTo(HANG) >= 0 || reduction.fails(small, HANG)) {
                publish.accept(small);
                return;
            }
        }
    }

    public static BadInputException needsGood(Symptom symptom) {
        return new BadInputException(symptom.describe() + "; " + NEEDS_GOOD);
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

    private boolean accepts(TestedTools tools, TestFile test) throws IOException {
        return context.runner()
                .run(OptReduction.bare(test), tools, context.limit())
                .passed();
    }

    private boolean fails(TestFile test, Duration limit) throws IOException {
        return symptom.isIn(context.runner().run(test, context.suspect(), limit))
                && context.passesWithGood(form.apply(test), context.limit())
                && (judge.isEmpty() || accepts(judge.get(), test));
    }

    private TestFile shrink(Duration limit, Consumer<TestFile> improved) throws IOException {
        DeltaSearch.Test<TestFile> fails = test -> fails(test, limit);
        var steps = new OptReduction(context, fails, improved);
        Optional<TestFile> cut = isOpt ? steps.alone(ToolCall.last(start), symptom.crashed()) : Optional.empty();
        if (cut.isPresent()) {
            return cut.get();
        }
        boolean alone = ToolCall.all(start).size() == 1;
        TestFile test = withFewestWords(start, fails);
        test = alone ? steps.withFewestFunctions(test, symptom.crashed()) : withGuiltyTool(test, steps);
        improved.accept(test);
        test = withFewestWords(new Shrinker(context, test, fails, improved).shrink(), fails);
        if (alone && symptom.crashed()) {
            steps.running(test).ifPresent(found -> diagnosis.set(Diagnosis.Fact.PASSES, found.group(1)));
        }
        return test;
    }

    /** The stage is the tool whose sound twin alone makes the test pass. Of opt, the fewest passes are kept. */
    private TestFile withGuiltyTool(TestFile test, OptReduction steps) throws IOException {
        for (ToolCall call : context.good().isPresent() ? ToolCall.all(test) : List.<ToolCall>of()) {
            Optional<Path> twin = context.good().orElseThrow().find(call.tool());
            if (twin.isPresent()
                    && !twin.equals(context.suspect().find(call.tool()))
                    && context.run(call.with(
                                    BuildStep.words(TestFile.literal(twin.get().toString()), call.arguments())))
                            .passed()) {
                diagnosis.set(Diagnosis.Fact.STAGE, stageOf(call.tool()));
                return call.is("opt") ? steps.withFewestPasses(call) : test;
            }
        }
        return test;
    }

    /** Without the lines and options that make no difference. */
    private TestFile withFewestWords(TestFile whole, DeltaSearch.Test<TestFile> fails) throws IOException {
        TestFile test = whole.withCommands(context.search()
                .fewest(whole.commands(), lines -> !lines.isEmpty() && fails.holds(whole.withCommands(lines))));
        // For want of an option, a code generator may abort and not refuse.
        boolean needsAll = test.name().endsWith(".ll")
                && !isOpt
                && judge.isEmpty()
                && context.good().isEmpty();
        for (int i = 0; i < ToolCall.all(test).size() && !needsAll; i++) {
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
            test = with.apply(context.search().fewest(options, kept -> fails.holds(with.apply(kept))));
        }
        return test;
    }
}
