package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * A function that needs nothing outside its module.
 *
 * @param arguments a constant for the name of each of its parameters
 */
public record Specimen(IrModule module, String function, Map<String, String> arguments) {
    IrFunction top() {
        return module.function(function);
    }

    Specimen with(IrModule other) {
        return new Specimen(other, function, arguments);
    }

    /** Whether only the driver calls it, so that its parameters and result may change. */
    boolean isFree() {
        return module.functions().values().stream()
                        .noneMatch(each -> each.uses().contains(function))
                && module.lines().values().stream().noneMatch(line -> line.contains(function));
    }

    /** Without the parameters and globals that it does not use. */
    Specimen tidied() {
        IrFunction top = top();
        Set<String> used = top.uses();
        var values = new TreeMap<>(arguments);
        if (isFree()) {
            values.keySet().retainAll(used);
            top = top.withParameters(top.parameters().stream()
                    .filter(each -> used.contains(IrFunction.nameOf(each)))
                    .toList());
        }
        return new Specimen(
                module.with(top).reachableFrom(function + " " + String.join(" ", values.values())), function, values);
    }

    Specimen renamed(Map<String, String> names) {
        var values = new TreeMap<>(arguments);
        values.replaceAll(
                (name, value) -> new IrInstruction("", value).replacing(names).text());
        return new Specimen(module.renamed(names), names.getOrDefault(function, function), values);
    }
}
