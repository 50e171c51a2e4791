package dev.runline.compiler.gc;

import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantExpr;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.ir.VectorType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The values that point into an object, or outside it, and the base that keeps each alive. Where derived pointers are
 * merged or packed, the base is a copy of that instruction on their bases.
 */
final class DerivedPointers {
    /** These pass on their operands, or parts of them. */
    private static final Set<Opcode> CARRIERS = Set.of(
            Opcode.PHI,
            Opcode.SELECT,
            Opcode.FREEZE,
            Opcode.BIT_CAST,
            Opcode.ADDR_SPACE_CAST,
            Opcode.INSERT_VALUE,
            Opcode.EXTRACT_VALUE,
            Opcode.INSERT_ELEMENT,
            Opcode.EXTRACT_ELEMENT,
            Opcode.SHUFFLE_VECTOR);

    private final References references;
    private final ControlFlow flow;
    private final Set<Value> derived = new HashSet<>();
    private final Map<Value, Value> bases = new HashMap<>();
    private final List<Instruction> copies = new ArrayList<>();

    DerivedPointers(References references, ControlFlow flow) {
        this.references = references;
        this.flow = flow;
        Deque<Instruction> pending = new ArrayDeque<>(flow.instructions());
        while (!pending.isEmpty()) {
            Instruction instruction = pending.remove();
            if (derives(instruction) && derived.add(instruction)) {
                instruction.users().forEach(user -> pending.add((Instruction) user));
            }
        }
    }

    /** Whether the value has to keep an object alive. */
    boolean isTracked(Value value) {
        return !(value instanceof Constant) && (references.areIn(value.type()) || derived.contains(value));
    }

    /** An undefined reference that is merged with real ones would reach the collector as garbage. */
    void defineOperands() {
        for (Instruction instruction : flow.instructions()) {
            if (CARRIERS.contains(instruction.opcode()) && isTracked(instruction)) {
                List<Value> operands = instruction.operands();
                for (int i = 0; i < operands.size(); i++) {
                    if (operands.get(i) instanceof Constant constant && hasPointer(constant.type())) {
                        instruction.setOperand(i, defined(constant));
                    }
                }
            }
        }
    }

    /** Inserts what is needed to know the base of each of the values. */
    Map<Value, Value> bases(Collection<Value> values) {
        values.forEach(this::base);
        while (copies.removeIf(this::eraseIfTrivial)) {
            // Erasing one may have left another with a single input.
        }
        return bases;
    }

    private boolean derives(Instruction instruction) {
        Opcode opcode = instruction.opcode();
        if (opcode == Opcode.GET_ELEMENT_PTR || opcode == Opcode.ADDR_SPACE_CAST) {
            return isTracked(instruction.operand(0));
        }
        return CARRIERS.contains(opcode)
                && hasPointer(instruction.type())
                && instruction.operands().stream().anyMatch(derived::contains);
    }

    private Value base(Value value) {
        Value known = bases.get(value);
        if (known != null) {
            return known;
        }
        Value base = derived.contains(value) ? findBase((Instruction) value) : value;
        bases.put(value, base);
        return base;
    }

    private Value findBase(Instruction instruction) {
        if (!flow.reaches(instruction.block())) {
            return Constant.zero(instruction.type());
        }
        List<Value> operands = instruction.operands();
        if (instruction.opcode() == Opcode.GET_ELEMENT_PTR) {
            Value base = base(operands.get(0));
            if (!(instruction.type() instanceof VectorType lanes) || base.type().isVector()) {
                return base;
            }
            Type bytes = base.module().integerType(8);
            return Builder.before(instruction)
                    .element(bytes, base, Constant.zero(VectorType.of(bytes, lanes.length())));
        }
        // The copy is known before its operands are, since in a loop it is one of them.
        Instruction copy = Builder.before(instruction).copy(instruction, operands);
        copy.setName(instruction.name().isEmpty() ? "base" : instruction.name() + ".base");
        bases.put(instruction, copy);
        copies.add(copy);
        for (int i = 0; i < operands.size(); i++) {
            copy.setOperand(i, base(operands.get(i)));
        }
        return copy;
    }

    /** A pointer that walks through one object has that object as its base on every path. */
    private boolean eraseIfTrivial(Instruction copy) {
        if (copy.opcode() != Opcode.PHI && copy.opcode() != Opcode.SELECT) {
            return false;
        }
        List<Value> inputs = copy.operands().stream()
                .filter(input -> input.type().equals(copy.type()) && !input.equals(copy))
                .distinct()
                .toList();
        if (inputs.size() != 1) {
            return false;
        }
        bases.replaceAll((value, base) -> base.equals(copy) ? inputs.get(0) : base);
        copy.replaceAllUsesWith(inputs.get(0));
        copy.erase();
        return true;
    }

    private static Constant defined(Constant constant) {
        Type type = constant.type();
        if (constant.isUndefined()) {
            return Constant.zero(type);
        }
        return type.isPointer() || !hasPointer(type) || constant instanceof ConstantExpr
                ? constant
                : Constant.aggregate(
                        type,
                        constant.elements().stream()
                                .map(DerivedPointers::defined)
                                .toList());
    }

    private static boolean hasPointer(Type type) {
        return type.isPointer() || References.parts(type).stream().distinct().anyMatch(DerivedPointers::hasPointer);
    }
}
