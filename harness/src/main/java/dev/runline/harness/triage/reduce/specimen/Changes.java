package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Edits of a specimen, gathered so that any number of them can be made at once. */
final class Changes {
    private final Specimen specimen;
    private final Map<IrInstruction, List<IrInstruction>> rewritten = new HashMap<>();
    private final Map<String, Map<String, String>> values = new HashMap<>();
    private final Map<String, List<String>> joined = new HashMap<>();
    private final Map<String, String> lines = new HashMap<>();
    private final Map<String, String> arguments;
    private final List<String> parameters;

    Changes(Specimen specimen) {
        this.specimen = specimen;
        this.arguments = new HashMap<>(specimen.arguments());
        this.parameters = new ArrayList<>(specimen.top().parameters());
    }

    void rewrite(IrInstruction instruction, IrInstruction... others) {
        rewritten.put(instruction, List.of(others));
    }

    void replace(IrFunction function, IrInstruction instruction, String value) {
        rewrite(instruction);
        values.computeIfAbsent(function.name(), unused -> new HashMap<>()).put(instruction.name(), value);
    }

    /** For an instruction of the top function. */
    void toParameter(IrInstruction instruction, IrType type, String argument) {
        rewrite(instruction);
        parameters.add(type.text() + " " + instruction.name());
        arguments.put(instruction.name(), argument);
    }

    void join(IrFunction function, String label) {
        joined.computeIfAbsent(function.name(), unused -> new ArrayList<>()).add(label);
    }

    void redefine(String name, String line) {
        lines.put(name, line);
    }

    /** What the edits have left unused goes too. What was unused before may be what the fault needs. */
    Specimen apply() {
        IrModule module = specimen.module().withLines(lines).withEachFunction(function -> {
            IrFunction changed = function.rewritten(each -> rewritten.getOrDefault(each, List.of(each)));
            Map<String, String> replaced = values.getOrDefault(function.name(), new HashMap<>());
            replaced.replaceAll((name, value) -> end(replaced, value));
            changed = ControlFlow.joined(
                    ControlFlow.repaired(changed.replacing(replaced)), joined.getOrDefault(function.name(), List.of()));
            return withoutDeadCode(changed, function.uses());
        });
        return new Specimen(
                        module.with(module.function(specimen.function()).withParameters(parameters)),
                        specimen.function(),
                        arguments)
                .tidied();
    }

    /** Phis may replace each other in a ring, which makes no valid module. */
    private static String end(Map<String, String> replaced, String start) {
        String value = start;
        for (int i = 0; i < replaced.size() && replaced.containsKey(value); i++) {
            value = replaced.get(value);
        }
        return value;
    }

    static IrFunction withoutDeadCode(IrFunction function, Set<String> usedBefore) {
        Map<String, IrInstruction> byName = new HashMap<>();
        var live = new HashSet<String>();
        var pending = new ArrayDeque<IrInstruction>();
        for (IrInstruction each : function.instructions()) {
            byName.put(each.name(), each);
            if (!usedBefore.contains(each.name())
                    || each.text().matches("(?s)(\\w*tail )?(call(?!.*@llvm\\.)|invoke|atomicrmw|cmpxchg) .*")) {
                live.add(each.name());
                pending.add(each);
            }
        }
        while (!pending.isEmpty()) {
            pending.pop().uses().stream()
                    .filter(name -> byName.containsKey(name) && live.add(name))
                    .map(byName::get)
                    .forEach(pending::add);
        }
        return function.rewritten(each -> live.contains(each.name()) ? List.of(each) : List.of());
    }
}
