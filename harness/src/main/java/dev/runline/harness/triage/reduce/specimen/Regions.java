package dev.runline.harness.triage.reduce.specimen;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrParser;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.ModuleSplit;
import dev.runline.harness.triage.reduce.ir.Promises;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import dev.runline.harness.triage.reduce.machine.BlockState;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes specimens of a program: the code that follows a block, with the values and memory that it once started from. */
public final class Regions {
    private static final Pattern UNDEFINED = Pattern.compile("(?<=[ (])(undef|poison)\\b");

    /** How much of the code that a block dominates. The smaller ones are for where all of it runs too long. */
    public enum Extent {
        ALL,
        /** The loop that it heads. */
        LOOP,
        /** One round of that loop, or else the block alone. */
        ROUND
    }

    private final IrModule module;
    private final IrModule standalone;
    private final Map<String, Map<String, IrType>> types = new ConcurrentHashMap<>();

    /** With {@code annotated}, the attributes and metadata of values stay, though nothing checks what they promise. */
    public Regions(IrModule program, boolean annotated) {
        IrModule exact = Promises.withoutFastMath(Promises.withoutDebugInfo(program));
        this.module = annotated
                ? ModuleSplit.withoutComdats(Promises.withoutFunctionAttributes(exact))
                : ModuleSplit.exported(Promises.withoutAny(exact))
                        .withEachFunction(function -> function.rewritten(Regions::defined));
        var rewriter = new Standalone(module);
        this.standalone = module.withEachFunction(function -> {
                    try {
                        return rewriter.of(function);
                    } catch (UnknownIrException e) {
                        return function;
                    }
                })
                .withLines(rewriter.variables());
    }

    private static List<IrInstruction> defined(IrInstruction each) {
        return List.of(
                new IrInstruction(each.name(), UNDEFINED.matcher(each.text()).replaceAll("zeroinitializer")));
    }

    /** Empty if that extent adds nothing for this block, or the code is not understood. */
    public Optional<Specimen> of(BlockState state, Extent extent) {
        IrFunction function = module.function(state.function());
        try {
            boolean whole =
                    extent == Extent.ALL && function.blocks().get(0).label().equals(state.label());
            Set<String> labels = labels(function, state.label(), extent);
            return labels.isEmpty() || (whole && function.parameters().contains("..."))
                    ? Optional.empty()
                    : Optional.of(withOwnNames(
                            whole ? entered(function, state) : cut(function, state, labels, extent == Extent.ROUND)));
        } catch (UnknownIrException e) {
            return Optional.empty();
        }
    }

    private Map<String, IrType> types(IrFunction function) {
        return types.computeIfAbsent(function.name(), unused -> function.types(module));
    }

    private static Set<String> labels(IrFunction function, String label, Extent extent) {
        Set<String> dominated = ControlFlow.dominatedBy(function, label);
        if (extent == Extent.ALL) {
            return dominated;
        }
        Map<String, List<String>> predecessors = ControlFlow.predecessors(function.blocks());
        var loop = new HashSet<String>();
        for (var pending = new ArrayDeque<>(predecessors.getOrDefault(label, List.of())); !pending.isEmpty(); ) {
            String block = pending.pop();
            if (dominated.contains(block) && loop.add(block)) {
                pending.addAll(predecessors.getOrDefault(block, List.of()));
            }
        }
        return loop.isEmpty() && extent == Extent.ROUND && dominated.size() > 1 ? Set.of(label) : loop;
    }

    private Specimen entered(IrFunction function, BlockState state) {
        var wanted = new HashMap<>(types(function));
        wanted.keySet()
                .retainAll(
                        function.parameters().stream().map(IrFunction::nameOf).toList());
        BlockState.Constants input = state.constants(wanted, standalone);
        return new Specimen(standalone.withLines(input.variables()), function.name(), input.constants()).tidied();
    }

    /** The values that come from outside become parameters, and those that leave are stored. */
    private Specimen cut(IrFunction function, BlockState state, Set<String> labels, boolean once) {
        var region = new Region(function, types(function), state.label(), labels, once);
        BlockState.Constants input = state.constants(region.inputs(), standalone);
        IrFunction part = region.asFunction(function.resultType(module), input.constants(), standalone);
        // If it calls itself, it calls all of itself.
        Map<String, String> whole = Map.of(function.name(), standalone.freshName("@whole"));
        IrModule rest = (function.uses().contains(function.name()) ? standalone.renamed(whole) : standalone)
                .withLines(input.variables())
                .withLines(region.variables());
        var rewriter = new Standalone(rest);
        IrFunction alone = rewriter.of(part.replacing(whole));
        return new Specimen(
                        rest.withLines(rewriter.variables()).with(alone),
                        function.name(),
                        region.arguments(input.constants()))
                .tidied();
    }

    /** The driver and the C library have names too. */
    private Specimen withOwnNames(Specimen specimen) {
        var names = new HashMap<String, String>();
        var defined = new HashMap<String, String>();
        specimen.module().lines().forEach((name, line) -> {
            if (module.lines().getOrDefault(name, "").startsWith(name + " = extern")) {
                names.put(name, specimen.module().freshName("@outside" + names.size()));
                IrParser.variable(module, line)
                        .filter(variable -> variable.initializer().isEmpty())
                        .ifPresent(variable -> defined.put(
                                name, name + " = global " + variable.type().text() + " zeroinitializer, align 16"));
            } else if (name.matches("@_Zn[wa]m")) {
                names.put(name, "@malloc");
            }
        });
        Stream.of("@main", "@printf")
                .filter(specimen.module()::has)
                .forEach(name -> names.put(name, specimen.module().freshName(name + ".part")));
        return names.isEmpty()
                ? specimen
                : specimen.with(specimen.module().withLines(defined)).renamed(names);
    }
}
