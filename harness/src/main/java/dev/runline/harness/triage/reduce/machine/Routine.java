package dev.runline.harness.triage.reduce.machine;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.ir.IrBlock;
import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrOperand;
import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A function, made ready to run. Each value and each constant has a slot in its frame. */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares these records, and lists would slow every step.
final class Routine {
    /** {@code result} is the slot that it sets. */
    record Action(IrInstruction source, IrType type, int result, int[] operands, Computations.Code code) {}

    /**
     * A way out of a block.
     *
     * @param phis the slots that it sets, from those in {@code values}
     */
    record Edge(int block, int[] phis, int[] values) {}

    /**
     * A block.
     *
     * @param ending its terminator's opcode
     * @param operands of the terminator; for a switch, its value and then the cases
     */
    record Part(String label, Action[] actions, String ending, int[] operands, Edge[] edges) {}

    final IrFunction function;
    final IrType resultType;
    final Map<String, Integer> slots = new HashMap<>();
    final Part[] parts;
    private final Object[] emptyFrame;
    private final List<Object> initial = new ArrayList<>();
    private final Map<String, Integer> blocks = new HashMap<>();
    private final Machine machine;

    Routine(IrFunction function, Machine machine) {
        this.function = function;
        this.machine = machine;
        this.resultType = function.resultType(machine.module);
        function.parameters().forEach(parameter -> slot(IrFunction.nameOf(parameter)));
        function.blocks().forEach(block -> blocks.put(block.label(), blocks.size()));
        this.parts = function.blocks().stream().map(this::part).toArray(Part[]::new);
        this.emptyFrame = initial.toArray();
    }

    Object[] frame(Object[] arguments) {
        Object[] frame = emptyFrame.clone();
        System.arraycopy(
                arguments,
                0,
                frame,
                0,
                Math.min(arguments.length, function.parameters().size()));
        return frame;
    }

    private int slot(String name) {
        return slots.computeIfAbsent(name, unused -> add(Values.POISON));
    }

    private int add(Object value) {
        initial.add(value);
        return initial.size() - 1;
    }

    private int slot(IrOperand operand) {
        return operand instanceof IrOperand.Named named && named.name().startsWith("%")
                ? slot(named.name())
                : add(machine.constant(operand));
    }

    private int[] slots(List<IrOperand> operands) {
        return operands.stream().mapToInt(this::slot).toArray();
    }

    private Part part(IrBlock block) {
        IrInstruction last = block.terminator();
        String ending = Stream.of("br", "switch", "ret", "invoke", "unreachable")
                .filter(opcode -> last.is(opcode) || last.text().startsWith(opcode + ","))
                .findFirst()
                .orElse("");
        Action[] actions = block.instructions().stream()
                .filter(each -> !each.is("phi") && (each != last || ending.equals("invoke")))
                .map(this::action)
                .toArray(Action[]::new);
        try {
            return new Part(
                    block.label(),
                    actions,
                    ending,
                    ending.equals("invoke")
                            ? new int[0]
                            : slots(last.operation(machine.module).operands()),
                    block.successors().stream().map(next -> edge(block, next)).toArray(Edge[]::new));
        } catch (UnknownIrException e) {
            return new Part(block.label(), actions, "", new int[0], new Edge[0]);
        }
    }

    private Edge edge(IrBlock from, String to) {
        int target = requireNonNull(blocks.get(to));
        List<IrInstruction> phis = function.blocks().get(target).instructions().stream()
                .takeWhile(each -> each.is("phi"))
                .toList();
        return new Edge(
                target,
                phis.stream().mapToInt(phi -> slot(phi.name())).toArray(),
                phis.stream()
                        .map(phi -> phi.operation(machine.module))
                        .mapToInt(phi -> slot(phi.operands().get(phi.labels().indexOf(from.label()))))
                        .toArray());
    }

    /** What is not understood matters only if it is reached. */
    private Action action(IrInstruction source) {
        int result = slot(source.name().isEmpty() ? "nothing" : source.name());
        IrType type = IrType.integer(64);
        try {
            IrOperation operation = source.operation(machine.module);
            type = operation.type();
            List<IrOperand> operands = operation.operands();
            // A callee that is known by name is no value to fetch.
            return new Action(
                    source,
                    type,
                    result,
                    slots(operation.callee().isEmpty() ? operands : operands.subList(1, operands.size())),
                    machine.code(operation));
        } catch (UnknownIrException unknown) {
            return new Action(source, type, result, new int[0], in -> {
                throw unknown;
            });
        }
    }
}
