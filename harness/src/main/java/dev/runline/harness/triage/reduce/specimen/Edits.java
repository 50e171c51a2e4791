package dev.runline.harness.triage.reduce.specimen;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrBlock;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrOperand;
import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrParser;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.Promises;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The ways to make a specimen smaller. They take their values from its run, so that most keep the rest of that run as it was. */
record Edits(Driver driver) {
    /** Each of these candidates costs a trial, so they are for small specimens. */
    private static final int MAX_EARLY_RETURNS = 80;

    private interface Choice {
        Optional<Consumer<Changes>> of(IrFunction function, IrBlock block, IrInstruction instruction);
    }

    private IrModule module() {
        return driver.specimen().module();
    }

    private List<Consumer<Changes>> each(Choice choice) {
        var edits = new ArrayList<Consumer<Changes>>();
        for (IrFunction function : module().functions().values()) {
            for (IrBlock block : function.blocks()) {
                for (IrInstruction instruction : block.instructions()) {
                    try {
                        choice.of(function, block, instruction).ifPresent(edits::add);
                    } catch (UnknownIrException e) {
                        // It was not run, and goes with its block.
                    }
                }
            }
        }
        return edits;
    }

    private static Optional<Consumer<Changes>> jump(IrInstruction terminator, List<String> targets, int index) {
        return index >= targets.size()
                ? Optional.empty()
                : Optional.of(changes ->
                        changes.rewrite(terminator, new IrInstruction("", "br label " + targets.get(index))));
    }

    /** For branches that always went one way, and for the cases of a switch that were not taken. */
    List<Consumer<Changes>> untakenBranches() {
        return each((function, block, last) -> {
            List<String> all = last == block.terminator() ? last.successors() : List.of();
            List<String> taken = all.stream()
                    .distinct()
                    .filter(next -> driver.run().reached(function.name(), next))
                    .toList();
            return all.size() > 1 && taken.size() == 1 ? jump(last, taken, 0) : Optional.empty();
        });
    }

    List<Consumer<Changes>> forcedBranches(int successor) {
        return each((function, block, last) ->
                last == block.terminator() && last.successors().size() > 1
                        ? jump(last, last.successors().stream().distinct().toList(), successor)
                        : Optional.empty());
    }

    /** For blocks that never ran, and that the fault needs to be there. */
    List<Consumer<Changes>> emptiedBlocks() {
        return each((function, block, last) ->
                last == block.terminator() && !last.is("ret") && !driver.run().reached(function.name(), block.label())
                        ? Optional.of(changes ->
                                changes.rewrite(last, Standalone.returnOfZero(function.resultType(module()))))
                        : Optional.empty());
    }

    List<Consumer<Changes>> removals() {
        Map<String, Set<String>> used = new HashMap<>();
        return each((function, block, each) -> {
            if (each.is("ret") && each.uses().stream().anyMatch(name -> name.startsWith("%"))) {
                return Optional.of(
                        changes -> changes.rewrite(each, Standalone.returnOfZero(function.resultType(module()))));
            }
            return each == block.terminator()
                            || used.computeIfAbsent(function.name(), unused -> function.uses())
                                    .contains(each.name())
                    ? Optional.empty()
                    : Optional.of(changes -> changes.rewrite(each));
        });
    }

    /** A parameter hides its value from the passes, as the instruction did. */
    List<Consumer<Changes>> values(boolean asParameters, boolean theLast) {
        boolean free = asParameters && driver.specimen().isFree();
        return each((function, block, each) -> {
            if (each.name().isEmpty()) {
                return Optional.empty();
            }
            IrType type = each.operation(module()).type();
            Optional<String> first = driver.run().value(function.name(), each.name(), type, false);
            return (theLast
                            ? driver.run()
                                    .value(function.name(), each.name(), type, true)
                                    .filter(last -> !first.equals(Optional.of(last)))
                            : driver.run().reached(function.name(), block.label()) ? first : Optional.of(type.zero()))
                    .map(value ->
                            free && function.name().equals(driver.specimen().function())
                                    ? changes -> changes.toParameter(each, type, value)
                                    : changes -> changes.replace(function, each, value));
        });
    }

    /** An instruction gives way to an operand of its type, and a load to what was last stored there. */
    List<Consumer<Changes>> bypasses(int operand) {
        return each((function, block, each) -> {
            if (each.name().isEmpty()) {
                return Optional.empty();
            }
            IrOperation operation = each.operation(module());
            Stream<IrOperand> sources = each.is("load")
                    ? block.instructions().subList(0, block.instructions().indexOf(each)).stream()
                            .filter(earlier -> earlier.is("store"))
                            .map(store -> store.operation(module()).operands())
                            .filter(stored ->
                                    stored.get(1).equals(operation.operands().get(0)))
                            .map(stored -> stored.get(0))
                            .reduce((earlier, later) -> later)
                            .stream()
                    : operation.operands().stream().skip(operation.isCall() ? 1 : 0);
            return sources.filter(source ->
                            source instanceof IrOperand.Named && source.type().equals(operation.type()))
                    .skip(operand)
                    .findFirst()
                    .map(source -> changes -> changes.replace(function, each, ((IrOperand.Named) source).name()));
        });
    }

    List<Consumer<Changes>> joins() {
        return each((function, block, last) -> last == block.terminator()
                        && last.is("br")
                        && last.successors().size() == 1
                        && ControlFlow.predecessors(function.blocks())
                                        .getOrDefault(last.successors().get(0), List.of())
                                        .size()
                                == 1
                ? Optional.of(
                        changes -> changes.join(function, last.successors().get(0)))
                : Optional.empty());
    }

    List<Consumer<Changes>> zeroedVariables() {
        var edits = new ArrayList<Consumer<Changes>>();
        module().lines()
                .forEach((name, line) -> IrParser.variable(module(), line).ifPresent(variable -> {
                    String zero =
                            name + " = global [" + Math.max(1, variable.type().size())
                                    + " x i8] zeroinitializer, align " + variable.alignment();
                    if (zero.length() < line.length()) {
                        edits.add(changes -> changes.redefine(name, zero));
                    }
                }));
        return edits;
    }

    /** Each function that ran, in the top one's place, with the arguments of its first or last call. */
    List<Specimen> callees() {
        var specimens = new ArrayList<Specimen>();
        for (IrFunction function : module().functions().values()) {
            Map<String, IrType> types = function.types(module());
            for (boolean theLast :
                    function.name().equals(driver.specimen().function()) ? List.<Boolean>of() : List.of(false, true)) {
                var arguments = new HashMap<String, String>();
                function.parameters().stream()
                        .map(IrFunction::nameOf)
                        .filter(types::containsKey)
                        .forEach(name -> driver.run()
                                .value(function.name(), name, requireNonNull(types.get(name)), theLast)
                                .ifPresent(value -> arguments.put(name, value)));
                if (arguments.size() == function.parameters().size()
                        && driver.run()
                                .reached(
                                        function.name(),
                                        function.blocks().get(0).label())) {
                    specimens.add(new Specimen(module(), function.name(), arguments).tidied());
                }
            }
        }
        specimens.sort(Comparator.comparingInt(specimen -> specimen.module().instructionCount()));
        return specimens;
    }

    /** The top function returns one of its values as soon as it has it. */
    List<Specimen> earlyReturns() {
        Specimen specimen = driver.specimen();
        IrFunction top = specimen.top();
        Map<String, IrType> types = top.types(module());
        var specimens = new ArrayList<Specimen>();
        for (IrBlock block : specimen.isFree() && top.instructions().size() <= MAX_EARLY_RETURNS
                ? top.blocks()
                : List.<IrBlock>of()) {
            int phis = (int)
                    block.instructions().stream().filter(each -> each.is("phi")).count();
            for (int at = 0;
                    at < block.instructions().size() && driver.run().reached(top.name(), block.label());
                    at++) {
                String name = block.instructions().get(at).name();
                IrType type = types.get(name);
                if (type != null) {
                    var kept = new ArrayList<>(block.instructions().subList(0, Math.max(phis, at + 1)));
                    kept.add(new IrInstruction("", "ret " + type.text() + " " + name));
                    List<IrBlock> blocks = top.blocks().stream()
                            .map(other -> other.label().equals(block.label())
                                    ? other.with(kept)
                                    : other.terminator().is("ret")
                                            ? other.endingIn(List.of(Standalone.returnOfZero(type)))
                                            : other)
                            .toList();
                    IrFunction early = ControlFlow.repaired(
                            new IrFunction(type.text(), top.name(), top.parameters(), top.after(), blocks));
                    specimens.add(specimen.with(module().with(Changes.withoutDeadCode(early, top.uses())))
                            .tidied());
                }
            }
        }
        return specimens;
    }

    /** Without attributes and metadata, and then without the settings of the target. */
    List<Specimen> plainer() {
        IrModule bare = Promises.withoutAny(module());
        UnaryOperator<String> ungrouped = text -> text.replaceAll(" #\\d+$", "");
        IrModule plain = bare.withEachLine(line -> line.startsWith("declare") ? ungrouped.apply(line) : line)
                .withEachFunction(function -> new IrFunction(
                                function.before(), function.name(), function.parameters(), "", function.blocks())
                        .rewritten(each -> List.of(new IrInstruction(each.name(), ungrouped.apply(each.text())))));
        return Stream.of(plain, bare)
                .map(module -> driver.specimen().with(module).tidied())
                .toList();
    }
}
