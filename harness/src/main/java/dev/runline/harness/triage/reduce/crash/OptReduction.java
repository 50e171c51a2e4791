package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The steps of a failure's reduction that know of opt's passes and of a module's functions. */
record OptReduction(ReductionContext context, DeltaSearch.Test<TestFile> fails, Consumer<TestFile> improved) {
    private static final Pattern RUNNING =
            Pattern.compile("Running pass ['\"](.+?)['\"] on function ['\"]@?(.+?)['\"]");

    /** For a test that is one call of opt. Empty if it has no pipeline to cut. */
    Optional<TestFile> alone(ToolCall call, boolean crashes) throws IOException {
        Diagnosis diagnosis = context.diagnosis();
        diagnosis.step("finding the pass");
        Function<PassSearch.Case, TestFile> asTest = each -> call.test()
                .withCommands(List.of(each.opt().line("-disable-output")))
                .withBody(each.module());
        var passes = new PassSearch(context, each -> fails.holds(asTest.apply(each)));
        var all = new PassSearch.Case(call.test().body(), OptCommand.of(call.start(), call.options(), context));
        if (all.opt().pipeline().size() == 0 || !passes.fails().holds(all)) {
            return Optional.empty();
        }
        PassSearch.Case found = passes.last(passes.prefix(all));
        improved.accept(asTest.apply(found));
        found = new PassSearch.Case(
                withFewestFunctions(asTest.apply(found), crashes).body(), found.opt());
        // What is left of the passes may go once the module is small, and then more of the module.
        for (int before = Integer.MAX_VALUE; found.opt().pipeline().size() < before; ) {
            found = passes.fewest(found);
            before = found.opt().pipeline().size();
            diagnosis.set(Diagnosis.Fact.PASSES, found.opt().pipeline().names());
            String small = new Shrinker(context, asTest.apply(found), fails, improved)
                    .shrink()
                    .body();
            found = passes.fewest(new PassSearch.Case(small, found.opt()));
        }
        return Optional.of(asTest.apply(passes.plainest(found)));
    }

    /** For a call of opt whose output other commands read. */
    TestFile withFewestPasses(ToolCall call) throws IOException {
        OptCommand opt = OptCommand.of(List.of(call.tool()), call.arguments(), context);
        List<String> output = call.arguments().stream()
                .filter(word -> word.matches("--?(S|disable-output|f)"))
                .toList();
        Function<List<PassPipeline.Pass>, TestFile> with = passes -> call.with(
                BuildStep.words(opt.start(), output, "-passes=" + ShellQuoting.quote(new PassPipeline(passes).text())));
        if (!fails.holds(with.apply(opt.pipeline().passes()))) {
            return call.test();
        }
        var fewest = new PassPipeline(
                context.search().fewest(opt.pipeline().passes(), passes -> fails.holds(with.apply(passes))));
        context.diagnosis().set(Diagnosis.Fact.PASSES, fewest.names());
        return with.apply(fewest.passes());
    }

    /** llvm-reduce would find these too, but each of its trials has to read and write the whole module. */
    TestFile withFewestFunctions(TestFile test, boolean crashes) throws IOException {
        if (!test.name().endsWith(".ll")) {
            return test;
        }
        IrModule module = ModuleSplit.withoutAliases(IrModule.parse(test.body()));
        Function<List<String>, TestFile> with = kept -> {
            var others = new ArrayList<>(module.functions().keySet());
            others.removeAll(new HashSet<>(kept));
            return test.withBody(module.withoutBodies(others)
                    .reachableFrom(String.join(" ", kept))
                    .text());
        };
        List<String> all = List.copyOf(module.functions().keySet());
        if (all.isEmpty() || !fails.holds(with.apply(all))) {
            return test;
        }
        context.diagnosis().step("finding the function");
        List<String> needed = context.search().fewest(all, kept -> fails.holds(with.apply(kept)));
        TestFile small = with.apply(needed);
        context.diagnosis()
                .set(
                        Diagnosis.Fact.FUNCTION,
                        (crashes ? running(small) : Optional.<MatchResult>empty())
                                .map(found -> found.group(2))
                                .orElse(needed.stream().map(IrModule::plain).collect(Collectors.joining(", "))));
        TestFile bare = bare(small);
        small = fails.holds(bare) ? bare : small;
        improved.accept(small);
        return small;
    }

    /** Another version of LLVM can often read this. */
    static TestFile bare(TestFile test) {
        return test.withBody(Promises.withoutAny(IrModule.parse(test.body())).text());
    }

    /** The pass and the function that LLVM names when it crashes. */
    Optional<MatchResult> running(TestFile test) throws IOException {
        return context.run(test).cause().stream()
                .flatMap(command -> RUNNING.matcher(command.err().text()).results())
                .reduce((outer, inner) -> inner);
    }
}
