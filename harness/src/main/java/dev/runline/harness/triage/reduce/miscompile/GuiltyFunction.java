package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.triage.reduce.candidate.DeltaSearch;
import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.ir.Promises;
import java.io.IOException;
import java.util.List;

/** Finds the function whose code is wrong, by giving the suspect tool more and more of a program and a trusted way the rest. */
public final class GuiltyFunction {
    /** Whether the program goes wrong if the suspect gets only these functions. */
    @FunctionalInterface
    public interface SplitRun {
        boolean goesWrong(IrModule module, List<String> names) throws IOException;
    }

    private GuiltyFunction() {}

    /** None if splitting hides the fault, as it does one that spans functions. */
    public static List<String> find(String program, ReductionContext context, SplitRun trial) throws IOException {
        context.diagnosis().step("finding the function");
        IrModule module = Promises.withoutDebugInfo(IrModule.parse(program));
        List<String> all = ModuleSplit.functionsOf(module);
        DeltaSearch.Test<Integer> wrong = count -> trial.goesWrong(module, all.subList(0, count));
        if (all.isEmpty()
                || !context.search().filter(List.of(0, all.size()), wrong).equals(List.of(all.size()))) {
            return List.of();
        }
        String guilty = all.get(context.search().boundary(0, all.size(), wrong) - 1);
        context.diagnosis().set(Diagnosis.Fact.FUNCTION, IrModule.plain(guilty));
        return List.of(guilty);
    }
}
