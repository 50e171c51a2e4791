package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrOperand;
import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an instruction that neither branches nor calls a function into code. */
record Computations(Memory memory, boolean exact) {
    /** Gives the result from the values of the operands. */
    interface Code {
        Object apply(Object[] operands);
    }

    Code of(IrOperation operation) {
        IrType type = operation.type();
        List<IrOperand> operands = operation.operands();
        int alignment = operation.alignment();
        return switch (operation.opcode()) {
            case "load" -> in -> memory.load(Values.defined(in[0]), type, alignment);
            case "store" ->
                in -> {
                    memory.store(Values.defined(in[1]), operation.subject(), alignment, in[0]);
                    return 0L;
                };
            case "fence" -> in -> 0L;
            case "getelementptr" -> address(operation);
            case "freeze" ->
                in -> {
                    if (Values.hasPoison(in[0])) {
                        throw new UnknownIrException("a frozen poison, which may be any value");
                    }
                    return in[0];
                };
            case "select" ->
                in -> in[0] instanceof Object[] choices
                        ? Values.members(choices.length, i -> select(choices[i], lane(in[1], i), lane(in[2], i)))
                        : select(in[0], in[1], in[2]);
            case "extractelement", "extractvalue" -> in -> extract(in[0], in, 1);
            case "insertelement", "insertvalue" -> in -> insert(in[0], in, 2);
            case "shufflevector" ->
                in -> {
                    int count = operands.get(0).type().count();
                    return Values.members(
                            type.count(),
                            i -> lane(in[2], i) instanceof Long index
                                    ? lane(in[(int) (index / count)], (int) (index % count))
                                    : Values.POISON);
                };
            case "bitcast" -> in -> bitcast(in[0], operands.get(0).type(), type);
            default ->
                byLanes(
                        type,
                        Arithmetic.of(operation, exact),
                        operation.opcode().matches("[us](div|rem)"));
        };
    }

    /** Null for one that is not known. */
    @Nullable
    Code intrinsic(IrOperation call) {
        String name = call.callee().substring("@llvm.".length());
        if (name.startsWith("vector.reduce.")) {
            return in -> Intrinsics.reduce(
                    name.split("\\.", 0)[2], (Object[]) in[0], call.type().bits());
        }
        Arithmetic.Scalar scalar = call.operands().size() < 2
                ? null
                : Intrinsics.scalar(
                        name, call.operands().get(1).type().lane(), call.type().lane());
        return scalar == null ? null : byLanes(call.type(), scalar, false);
    }

    private Code byLanes(IrType type, Arithmetic.Scalar scalar, boolean divides) {
        Code one = !exact
                ? scalar::apply
                : in -> {
                    if (divides) {
                        Values.defined(in[0]);
                        Values.defined(in[1]);
                    }
                    return Values.hasPoison(in) ? Values.POISON : scalar.apply(in);
                };
        return type.kind() != IrType.Kind.VECTOR
                ? one
                : in -> Values.members(type.count(), i -> one.apply(Values.members(in.length, k -> lane(in[k], i))));
    }

    private static Object lane(Object value, int index) {
        return value instanceof Object[] lanes ? lanes[index] : value;
    }

    private static Object select(Object condition, Object yes, Object no) {
        return condition == Values.POISON ? Values.POISON : condition.equals(1L) ? yes : no;
    }

    private static Object extract(Object from, Object[] in, int next) {
        return next == in.length
                ? from
                : from instanceof Object[] members
                                && in[next] instanceof Long index
                                && index >= 0
                                && index < members.length
                        ? extract(members[index.intValue()], in, next + 1)
                        : Values.POISON;
    }

    private static Object insert(Object into, Object[] in, int next) {
        if (next == in.length) {
            return in[1];
        } else if (into instanceof Object[] members
                && in[next] instanceof Long index
                && index >= 0
                && index < members.length) {
            return Values.members(members.length, i -> i == index ? insert(members[i], in, next + 1) : members[i]);
        }
        return Values.POISON;
    }

    private static Object bitcast(Object value, IrType from, IrType to) {
        if (Values.hasPoison(value) || (from.isScalar() && to.isScalar())) {
            return value == Values.POISON || from.isScalar() ? value : Values.POISON;
        }
        BigInteger all = IntStream.range(0, Math.max(1, from.count()))
                .mapToObj(i -> Values.unsigned(lane(value, i))
                        .shiftLeft(i * from.lane().bits()))
                .reduce(BigInteger.ZERO, BigInteger::or);
        int bits = to.lane().bits();
        return to.isScalar()
                ? Values.of(all, bits)
                : Values.members(to.count(), i -> Values.of(all.shiftRight(i * bits), bits));
    }

    private Code address(IrOperation operation) {
        List<IrOperand> operands = operation.operands();
        if (operands.stream()
                .anyMatch(
                        operand -> !operand.type().isScalar() || operand.type().bits() > 64)) {
            throw new UnknownIrException("a vector of addresses");
        }
        long[] strides = new long[operands.size()];
        long[] offsets = new long[operands.size()];
        int[] bits =
                operands.stream().mapToInt(operand -> operand.type().bits()).toArray();
        IrType type = operation.subject();
        for (int i = 1; i < operands.size(); i++) {
            if (i > 1 && type.kind() != IrType.Kind.ARRAY && type.kind() != IrType.Kind.VECTOR) {
                int field = operands.get(i) instanceof IrOperand.Bits index
                        ? index.bits().intValue()
                        : 0;
                offsets[i] = type.offset(field);
                type = type.member(field);
            } else {
                type = i == 1 ? type : type.member(0);
                strides[i] = type.size();
            }
        }
        boolean bounded = exact && !Collections.disjoint(operation.flags(), Set.of("inbounds", "nusw"));
        boolean forwards = exact && operation.flags().contains("nuw");
        return in -> {
            if (exact && Values.hasPoison(in)) {
                return Values.POISON;
            }
            long address = (Long) in[0];
            for (int i = 1; i < in.length; i++) {
                long index = Values.extend((Long) in[i], bits[i]);
                long step = index * strides[i] + offsets[i];
                boolean leaves = step != 0 && (index != (int) index || step != (int) step);
                if ((forwards && step < 0)
                        || (bounded
                                && step != 0
                                && (leaves || !memory.isInBounds(address) || !memory.isInBounds(address + step)))) {
                    return Values.POISON;
                } else if (exact && leaves) {
                    throw new UnknownIrException("an address far from its object");
                }
                address += step;
            }
            return address;
        };
    }
}
