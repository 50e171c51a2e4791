package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.machine.ProgramInput;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import dev.runline.harness.triage.reduce.passes.PassSearch;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the pass and the function of wrong code that opt made.
 *
 * @param goesWrong whether a module that is run as it is gives a wrong result
 */
public record OptimizerFault(
        ReductionContext context, DeltaSearch.Test<String> goesWrong, ProgramInput input, boolean hangs) {
    /**
     * Returns the program as it is just before the guilty passes, unless it could be reduced.
     *
     * @param slow whether a run of the program takes so long that its parts should be tried first
     */
    public Optional<Miscompile> reduce(String module, OptCommand opt, boolean slow) throws IOException {
        Diagnosis diagnosis = context.diagnosis();
        diagnosis.set(Diagnosis.Fact.STAGE, Diagnosis.OPTIMIZER);
        Way usual = runner();
        if (slow && inAnyPart(module, opt, usual)) {
            return Optional.empty();
        }
        diagnosis.step("finding the pass");
        var passes = new PassSearch(context, each -> isWrong(each.opt().apply(each.module(), context)));
        PassSearch.Case prefix = passes.prefix(new PassSearch.Case(module, opt));
        PassSearch.Case last = passes.last(prefix);
        diagnosis.set(
                Diagnosis.Fact.PASSES,
                last.opt().pipeline().size() == 1 ? last.opt().pipeline().names() : "");
        List<String> guilty = GuiltyFunction.find(last.module(), context, (whole, names) -> {
            ModuleSplit split = ModuleSplit.of(whole, names);
            Optional<String> optimized = last.opt().apply(split.chosen().text(), context);
            return optimized.isPresent()
                    && isWrong(linked(optimized.get(), split.rest().text()));
        });
        // Code that is generated word for word shows the optimizer's fault, and cannot add one of its own.
        Way literal = runner("-O0");
        var narrow = new Miscompile(last.module(), input, guilty, literal.after(last.opt()), literal, hangs);
        if (new MiscompileReduction(narrow, context).reduce()) {
            return Optional.empty();
        }
        // The last pass, or the code generator, may only have believed what an earlier pass had wrongly promised.
        return !slow && inAnyPart(module, prefix.opt(), usual)
                ? Optional.empty()
                : Optional.of(new Miscompile(last.module(), input, guilty, usual.after(last.opt()), usual, hangs));
    }

    private boolean inAnyPart(String module, OptCommand opt, Way runner) throws IOException {
        return new MiscompileReduction(
                        new Miscompile(module, input, List.of(), runner.after(opt), runner, hangs), context)
                .reduce();
    }

    private boolean isWrong(Optional<String> module) throws IOException {
        return module.isPresent() && goesWrong.holds(module.get());
    }

    private Optional<String> linked(String first, String second) throws IOException {
        TestFile link = TestFile.ofIr(List.of("llvm-link -S %s %S/rest.ll -o " + CandidateRun.PRODUCT), first)
                .withOthers(Map.of("rest.ll", second));
        return context.produceByAny(List.of(link));
    }

    private Way runner(String... flags) throws IOException {
        Way jit = Way.of(context.suspect(), Way.BackEnd.LLI, flags);
        String empty = "define i32 @main(i32 %count, ptr %words) {\n  ret i32 0\n}\n";
        return context.run(TestFile.ofIr(jit.commands(), empty)).passed()
                ? jit
                : Way.of(context.suspect(), Way.BackEnd.LLC, flags);
    }
}
