package dev.runline.harness.triage.reduce;

import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import dev.runline.harness.triage.reduce.crash.FailureReduction;
import dev.runline.harness.triage.reduce.machine.ProgramInput;
import dev.runline.harness.triage.reduce.miscompile.Miscompile;
import dev.runline.harness.triage.reduce.miscompile.MiscompileReduction;
import dev.runline.harness.triage.reduce.miscompile.OptimizerFault;
import dev.runline.harness.triage.reduce.miscompile.Way;
import dev.runline.harness.triage.reduce.miscompile.WholeProgram;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A RUN-line test that compiles its own IR and runs it, and so may fail by wrong code. */
record RunningTest(TestFile test, boolean hangs, ReductionContext context) {
    /** Returns false if it is no such test, or no wrong code could be shown. */
    boolean reduce() throws IOException {
        List<ToolCall> calls = ToolCall.all(test);
        Optional<ToolCall> generator =
                calls.stream().filter(call -> call.is("lli") || call.is("llc")).findFirst();
        boolean runs =
                calls.stream().anyMatch(call -> call.is("lli") || call.tool().startsWith("%t"));
        Optional<String> module = runs && generator.isPresent() && test.name().endsWith(".ll")
                ? context.asIr(test.body())
                : Optional.empty();
        if (module.isEmpty()) {
            return false;
        }
        context.diagnosis().startedFrom(test);
        context.diagnosis().step("finding the stage");
        Way way = Way.of(
                context.suspect(),
                generator.get().is("lli") ? Way.BackEnd.LLI : Way.BackEnd.LLC,
                generator.get().options().stream()
                        .filter(word -> word.matches("-(?!-?(filetype|relocation-model)).*"))
                        .toArray(String[]::new));
        Optional<ToolCall> optimizer =
                calls.stream().filter(call -> call.is("opt")).findFirst();
        String compiled = module.get();
        Optional<Miscompile> left = Optional.empty();
        if (optimizer.isPresent()) {
            OptCommand opt =
                    OptCommand.of(optimizer.get().start(), optimizer.get().options(), context);
            compiled = opt.apply(compiled, context).orElse(compiled);
            Optional<String> right = output(way, module.get());
            if (right.isPresent() && !right.equals(output(way, compiled))) {
                var fault =
                        new OptimizerFault(context, each -> !right.equals(output(way, each)), ProgramInput.NONE, hangs);
                left = fault.reduce(module.get(), opt, hangs);
                if (left.isEmpty()) {
                    return true;
                }
            }
        }
        if (left.isEmpty()) {
            left = inBackEnd(way, compiled);
            if (left.isPresent() && new MiscompileReduction(left.get(), context).reduce()) {
                return true;
            }
        }
        // With sound tools, the test as it is written can be shrunk.
        if (left.isEmpty() || context.good().isPresent()) {
            return false;
        }
        WholeProgram.keep(left.get(), Duration.ZERO, context);
        return true;
    }

    /** Present if another way gives another result. */
    private Optional<Miscompile> inBackEnd(Way way, String module) throws IOException {
        Optional<String> wrong = output(way, module);
        List<Way> others = Stream.of(
                        context.good().map(way::with),
                        context.embedded().map(tools -> Way.of(tools, Way.BackEnd.LLI)),
                        context.embedded().map(tools -> Way.of(tools, Way.BackEnd.CBE)))
                .flatMap(Optional::stream)
                .toList();
        for (Way other : others) {
            Optional<String> right = output(other, module);
            if (right.isPresent() && !right.equals(wrong)) {
                context.diagnosis().set(Diagnosis.Fact.STAGE, way.stage());
                return Optional.of(new Miscompile(module, ProgramInput.NONE, List.of(), way, other, hangs));
            }
        }
        return Optional.empty();
    }

    private Optional<String> output(Way way, String module) throws IOException {
        return WholeProgram.output(
                TestFile.ofIr(way.commands(), module),
                way.tools(),
                hangs ? FailureReduction.HANG : context.limit(),
                context.runner());
    }
}
