package dev.runline.harness.triage.reduce.specimen;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrBlock;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Some blocks of a function, which are entered only by the first, on their way to being a function. */
final class Region {
    private static final String START = "%region.start";

    private final IrFunction function;
    private final Map<String, IrType> types;
    private final String first;
    private final Set<String> labels;
    private final boolean once;
    private final List<IrBlock> blocks;
    private final Map<String, String> homes = new HashMap<>();
    private final Map<String, String> parameters = new LinkedHashMap<>();
    private final Map<String, String> variables = new LinkedHashMap<>();

    /** With {@code once}, a jump back to the first block leaves the region. */
    Region(IrFunction function, Map<String, IrType> types, String first, Set<String> labels, boolean once) {
        this.function = function;
        this.types = types;
        this.first = first;
        this.labels = labels;
        this.once = once;
        this.blocks = function.blocks().stream()
                .filter(block -> labels.contains(block.label()))
                .sorted(Comparator.comparing(block -> !block.label().equals(first)))
                .toList();
        blocks.forEach(block -> block.instructions().forEach(each -> homes.put(each.name(), block.label())));
        blocks.stream()
                .flatMap(block -> block.instructions().stream())
                .flatMap(each -> each.uses().stream())
                .filter(name -> types.containsKey(name) && !homes.containsKey(name))
                .forEach(name -> parameters.put(name, name));
        phis(blocks.get(0)).forEach(phi -> parameters.put(phi.name(), "%start." + parameters.size()));
    }

    private static Stream<IrInstruction> phis(IrBlock block) {
        return block.instructions().stream().takeWhile(each -> each.is("phi"));
    }

    private IrType type(String name) {
        return Optional.ofNullable(types.get(name)).orElseThrow(() -> new UnknownIrException("the type of " + name));
    }

    /** The values that it needs to start. */
    Map<String, IrType> inputs() {
        return parameters.keySet().stream().collect(Collectors.toMap(name -> name, this::type));
    }

    /** The same by the names of its parameters. */
    Map<String, String> arguments(Map<String, String> inputs) {
        return parameters.keySet().stream().collect(Collectors.toMap(parameters::get, inputs::get));
    }

    /** Where the values that leave it are stored. */
    Map<String, String> variables() {
        return variables;
    }

    IrFunction asFunction(IrType result, Map<String, String> inputs, IrModule module) {
        var all = new ArrayList<>(List.of(new IrBlock(START, List.of(new IrInstruction("", "br label " + first)))));
        var exits = new ArrayList<IrBlock>();
        List<String> leaving = function.blocks().stream()
                .filter(block -> !labels.contains(block.label()))
                .flatMap(block -> block.instructions().stream())
                .flatMap(each -> each.uses().stream())
                .filter(homes::containsKey)
                .distinct()
                .toList();
        for (IrBlock block : blocks) {
            var targets = new HashMap<String, String>();
            for (String next : new LinkedHashSet<>(block.successors())) {
                if (!labels.contains(next) || (once && next.equals(first))) {
                    targets.put(next, "%region.exit" + exits.size());
                    exits.add(new IrBlock(
                            "%region.exit" + exits.size(), exit(block, next, leaving, exits.size(), result, module)));
                }
            }
            IrBlock entered = block.label().equals(first)
                    ? block.with(block.instructions().stream()
                            .map(each -> each.is("phi") ? entered(each, inputs) : each)
                            .toList())
                    : block;
            all.add(entered.endingIn(List.of(block.terminator().replacing(targets))));
        }
        all.addAll(exits);
        return new IrFunction(
                result.text(),
                function.name(),
                parameters.entrySet().stream()
                        .map(each -> type(each.getKey()).text() + " " + each.getValue())
                        .toList(),
                function.after(),
                all);
    }

    /** A loop that starts as it always does keeps its constant, from which passes learn how often it runs. */
    private IrInstruction entered(IrInstruction phi, Map<String, String> inputs) {
        var pairs = new ArrayList<>(phi.incoming());
        String value = requireNonNull(inputs.get(phi.name()));
        boolean constant = pairs.stream()
                .filter(pair -> !labels.contains(pair.getValue()))
                .allMatch(pair -> pair.getKey().equals(value));
        pairs.removeIf(pair -> once || !labels.contains(pair.getValue()));
        pairs.add(0, Map.entry(constant ? value : requireNonNull(parameters.get(phi.name())), START));
        return phi.withIncoming(pairs);
    }

    private List<IrInstruction> exit(
            IrBlock from, String to, List<String> leaving, int number, IrType result, IrModule module) {
        var values = new LinkedHashSet<String>();
        function.blocks().stream()
                .filter(block -> block.label().equals(to))
                .flatMap(Region::phis)
                .flatMap(phi -> phi.incoming().stream())
                .filter(pair -> pair.getValue().equals(from.label()) && homes.containsKey(pair.getKey()))
                .forEach(pair -> values.add(pair.getKey()));
        leaving.stream()
                .filter(name -> ControlFlow.dominatedBy(function, requireNonNull(homes.get(name)))
                        .contains(from.label()))
                .forEach(values::add);
        var stores = new ArrayList<IrInstruction>();
        values.stream()
                .filter(types::containsKey)
                .forEach(name -> stores.add(store(type(name), name, "@out" + variables.size() + ".", module)));
        stores.add(store(IrType.integer(32), Integer.toString(number + 1), "@exit.taken", module));
        stores.add(Standalone.returnOfZero(result));
        return stores;
    }

    private IrInstruction store(IrType type, String value, String name, IrModule module) {
        String variable = module.freshName(name);
        variables.put(variable, variable + " = global " + type.text() + " zeroinitializer, align " + type.alignment());
        return new IrInstruction("", "store " + type.text() + " " + value + ", ptr " + variable);
    }
}
