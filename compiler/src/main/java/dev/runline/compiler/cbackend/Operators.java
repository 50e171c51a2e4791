package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Syntax.cast;

import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.math.BigInteger;
import java.util.List;
import java.util.StringJoiner;

/** The operations that instructions and constant expressions share, on scalars and on vectors. */
final class Operators {
    final Prelude prelude;
    final DataLayout layout;
    final ValueTypes types;
    final Integers integers;
    final Floats floats;

    Operators(Module module, Prelude prelude) {
        this.prelude = prelude;
        this.layout = module.dataLayout();
        this.types = new ValueTypes(module, prelude);
        this.integers = new Integers(types, prelude);
        this.floats = new Floats(types, integers, prelude);
    }

    Term zero(Type type) {
        String name = types.name(type);
        if (type.isInteger()) {
            return integers.literal(type, 0);
        } else if (type.isFloatingPoint()) {
            return floats.literal(type, BigInteger.ZERO);
        } else if (type.isPointer()) {
            return new Term(type, "(ptr)0");
        }
        return type.isVector() || types.isComplex(type)
                ? types.compose(type, index -> zero(ValueTypes.partType(type, index)))
                : new Term(type, "((" + name + "){})");
    }

    Term binary(Opcode opcode, Term left, Term right) {
        if (left.type() instanceof VectorType vector && worksOnWholeVectors(opcode, vector)) {
            return left.with(Syntax.infix(left, Integers.operator(opcode), right));
        }
        return types.lanewise(
                left.type(),
                List.of(left, right),
                (type, lanes) -> type.isInteger()
                        ? integers.binary(opcode, lanes.get(0), lanes.get(1))
                        : floats.binary(opcode, lanes.get(0), lanes.get(1)));
    }

    Term compare(Predicate predicate, Type result, List<Term> operands) {
        return types.lanewise(
                result,
                operands,
                (type, lanes) -> lanes.get(0).type().isFloatingPoint()
                        ? floats.compare(predicate, lanes.get(0), lanes.get(1))
                        : integers.compare(predicate, lanes.get(0), lanes.get(1)));
    }

    Term convert(Opcode opcode, Term value, Type to) {
        return opcode == Opcode.BIT_CAST
                ? bitcast(value, to)
                : types.lanewise(to, List.of(value), (type, lanes) -> convertScalar(opcode, lanes.get(0), type));
    }

    Term bitcast(Term value, Type to) {
        Type from = value.type();
        if (from.equals(to)) {
            return value;
        } else if (from instanceof VectorType vector && !types.hasSameBytes(vector)) {
            return bitcast(pack(value, vector), to);
        } else if (to instanceof VectorType vector && !types.hasSameBytes(vector)) {
            return unpack(bitcast(value, bitsOf(to)), vector);
        }
        String text = prelude.call("BITCAST", types.name(to), types.name(from), value);
        return to.isInteger() ? integers.mask(to, text) : new Term(to, text);
    }

    /** The integer type that is as wide as that one. */
    Type bitsOf(Type type) {
        types.name(type);
        return types.integer((int) layout.bitsOf(type));
    }

    /** A {@code getelementptr}, whose operands are the pointer and the indices. */
    Term address(Type source, Type result, List<Term> operands) {
        return types.lanewise(result, operands, (type, lanes) -> scalarAddress(source, lanes));
    }

    Term offset(Term pointer, long bytes) {
        return bytes == 0 ? pointer : pointer.with(prelude.call("AT", pointer, constantOffset(bytes)));
    }

    long sizeOf(Type type) {
        try {
            return layout.sizeOf(type);
        } catch (IllegalArgumentException noFixedSize) {
            throw new UntranslatableException("the type " + type);
        }
    }

    private Term scalarAddress(Type source, List<Term> operands) {
        Type word = types.integer(64);
        StringJoiner sum = new StringJoiner(" + ");
        long constant = 0;
        Type current = source;
        for (int i = 1; i < operands.size(); i++) {
            Term index = integers.resizeSigned(operands.get(i), word);
            BigInteger known = index.number();
            if (i > 1 && current instanceof StructType struct && known != null) {
                constant += layout.offsetOf(struct, known.intValue());
                current = ValueTypes.partType(struct, known.intValue());
                continue;
            }
            current = i == 1 ? source : ValueTypes.partType(current, 0);
            long size = sizeOf(current);
            if (known != null) {
                constant += known.longValue() * size;
            } else {
                sum.add(Syntax.group(index) + (size == 1 ? "" : " * " + size));
            }
        }
        Term pointer = operands.get(0);
        if (sum.length() == 0) {
            return offset(pointer, constant);
        }
        return pointer.with(prelude.call("AT", pointer, constant == 0 ? sum : sum.add(constantOffset(constant))));
    }

    private String constantOffset(long bytes) {
        return bytes == (int) bytes
                ? Long.toString(bytes)
                : integers.literal(types.integer(64), bytes).text();
    }

    private boolean worksOnWholeVectors(Opcode opcode, VectorType vector) {
        return switch (opcode) {
            case AND, OR, XOR -> true;
            case ADD, SUB, MUL -> types.isExact(vector);
            case FADD, FSUB, FMUL, FDIV -> types.isExact(vector) && types.format(vector.element()) != FloatFormat.HALF;
            default -> false;
        };
    }

    private Term convertScalar(Opcode opcode, Term value, Type to) {
        return switch (opcode) {
            case TRUNC, ZEXT -> integers.resize(value, to);
            case SEXT -> integers.resizeSigned(value, to);
            case FP_TO_SI, FP_TO_UI -> floats.toInteger(value, to, opcode == Opcode.FP_TO_SI);
            case SI_TO_FP, UI_TO_FP -> floats.fromInteger(value, to, opcode == Opcode.SI_TO_FP);
            case PTR_TO_INT -> integers.resize(new Term(types.integer(64), cast("u64", value)), to);
            case INT_TO_PTR -> new Term(to, cast(types.name(to), integers.resize(value, 64)));
            default -> new Term(to, cast(types.name(to), value));
        };
    }

    private Term pack(Term value, VectorType vector) {
        Type whole = bitsOf(vector);
        Type lane = bitsOf(vector.element());
        Term packed = integers.resize(bitcast(types.part(value, 0), lane), whole);
        for (int i = 1; i < vector.length(); i++) {
            Term bits = integers.resize(bitcast(types.part(value, i), lane), whole);
            packed = integers.binary(Opcode.OR, packed, integers.binary(Opcode.SHL, bits, (long) i * lane.bits()));
        }
        return packed;
    }

    private Term unpack(Term bits, VectorType vector) {
        Type lane = bitsOf(vector.element());
        return types.compose(
                vector,
                index -> bitcast(
                        integers.resize(integers.binary(Opcode.LSHR, bits, (long) index * lane.bits()), lane),
                        vector.element()));
    }
}
