package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The C types that hold the IR's values, and the way into and out of the compound ones. They need not lie in memory as
 * the IR's types do, since {@link Accesses} takes them apart.
 */
final class ValueTypes {
    /** On x86, the address spaces from here on are relative to a segment register or have narrow pointers. */
    private static final int FIRST_SPECIAL_ADDRESS_SPACE = 256;

    private final Module module;
    private final Prelude prelude;
    private final Identifiers tags = new Identifiers(null);
    private final Map<Type, String> names = new HashMap<>();
    private final Map<Type, FloatFormat> formats = new HashMap<>();
    private final Map<Integer, Type> integers = new HashMap<>();

    ValueTypes(Module module, Prelude prelude) {
        this.module = module;
        this.prelude = prelude;
    }

    /** The width of the C type that holds an integer. */
    static int containerBits(int bits) {
        return bits > 128 ? (bits + 63) / 64 * 64 : Math.max(8, powerOfTwoFrom(bits));
    }

    static boolean fillsContainer(Type integer) {
        return integer.bits() == containerBits(integer.bits());
    }

    /** Whether it is an integer for which C has no arithmetic. */
    static boolean isWide(Type type) {
        return type.isInteger() && type.bits() > 128;
    }

    static int count(Type compound) {
        if (compound instanceof StructType struct) {
            return struct.fields().size();
        }
        return compound instanceof ArrayType array ? Math.toIntExact(array.length()) : ((VectorType) compound).length();
    }

    static Type partType(Type compound, int index) {
        if (compound instanceof StructType struct) {
            return struct.fields().get(index);
        }
        return compound instanceof ArrayType array ? array.element() : compound.scalar();
    }

    /** The IR packs a vector's elements bit by bit, so those of an odd width lie elsewhere in C's vector. */
    boolean hasSameBytes(VectorType vector) {
        Type lane = vector.element();
        return lane.isInteger() ? fillsContainer(lane) : lane.isPointer() || format(lane) != FloatFormat.X86_FP80;
    }

    /** Whether C's vector is exactly the IR's, without spare elements or bits. */
    boolean isExact(VectorType vector) {
        return hasSameBytes(vector) && Integer.bitCount(vector.length()) == 1;
    }

    Type integer(int bits) {
        return integers.computeIfAbsent(bits, module::integerType);
    }

    FloatFormat format(Type type) {
        return formats.computeIfAbsent(type, FloatFormat::of);
    }

    /** A new name for a structure. */
    String tag(String wanted) {
        return "struct " + tags.claim(wanted);
    }

    String name(Type type) {
        String name = names.get(type);
        if (name == null) {
            name = define(type);
            names.put(type, name);
        }
        return name;
    }

    Term part(Term whole, int index) {
        if (!whole.parts().isEmpty()) {
            return whole.parts().get(index);
        }
        Type type = partType(whole.type(), index);
        if (whole.type().isVector()) {
            return lane(whole, Integer.toString(index));
        } else if (isComplex(whole.type())) {
            return new Term(type, (index == 0 ? "__real__ " : "__imag__ ") + postfixable(whole));
        }
        return new Term(
                type, postfixable(whole) + (whole.type() instanceof ArrayType ? ".e[" + index + "]" : ".f" + index));
    }

    Term lane(Term vector, String index) {
        Type type = vector.type().scalar();
        return new Term(type, (type.isPointer() ? "(ptr)" : "") + postfixable(vector) + "[" + index + "]");
    }

    /** The value as a vector holds it. C has no vectors of pointers. */
    static String asLane(Term value) {
        return value.type().isPointer() ? Syntax.cast("u64", value) : value.text();
    }

    Term compose(Type type, IntFunction<Term> part) {
        String name = name(type);
        List<Term> parts = IntStream.range(0, count(type)).mapToObj(part).toList();
        String list = Syntax.list(
                type.isVector() ? parts.stream().map(ValueTypes::asLane).toList() : parts);
        String text = type instanceof ArrayType ? "((" + name + "){{" + list + "}})" : "((" + name + "){" + list + "})";
        return new Term(type, isComplex(type) ? "__builtin_complex(" + list + ")" : text, null, parts);
    }

    /** Applies an operation on scalars to each lane if the result is a vector. A scalar operand serves every lane. */
    Term lanewise(Type result, List<Term> operands, BiFunction<Type, List<Term>, Term> operation) {
        if (!result.isVector()) {
            return operation.apply(result, operands);
        }
        Type scalar = result.scalar();
        return compose(
                result,
                index -> operation.apply(
                        scalar,
                        operands.stream()
                                .map(operand -> operand.type().isVector() ? part(operand, index) : operand)
                                .toList()));
    }

    /** Only as a complex number does C return two of these on the x87's stack. */
    boolean isComplex(Type type) {
        return type instanceof StructType struct
                && struct.fields().size() == 2
                && struct.fields().stream()
                        .allMatch(field -> field.isFloatingPoint() && format(field) == FloatFormat.X86_FP80);
    }

    private String define(Type type) {
        if (type.isVoid()) {
            return "void";
        } else if (type.isPointer() && type.addressSpace() < FIRST_SPECIAL_ADDRESS_SPACE) {
            return "ptr";
        } else if (type.isInteger()) {
            int bits = containerBits(type.bits());
            if (isWide(type)) {
                prelude.declare(prelude.call("WIDE", "u" + bits, bits / 64));
            }
            return "u" + bits;
        } else if (type.isFloatingPoint()) {
            String name = format(type).typeName;
            return Prelude.defines(name) ? prelude.use(name) : name;
        } else if (type instanceof VectorType vector && !vector.isScalable() && !isWide(vector.element())) {
            String lane = name(vector.element()).replace("ptr", "u64");
            int length = powerOfTwoFrom(vector.length());
            String name = "v" + length + lane;
            prelude.declare(
                    "typedef %s %s __attribute__((vector_size(%d * sizeof(%s))));".formatted(lane, name, length, lane));
            return name;
        } else if (isComplex(type)) {
            return "_Complex long double";
        } else if (type instanceof ArrayType array) {
            return defineStruct("array", " " + name(array.element()) + " e[" + array.length() + "];");
        } else if (type instanceof StructType struct && struct.isSized()) {
            StringBuilder members = new StringBuilder();
            List<Type> fields = struct.fields();
            for (int i = 0; i < fields.size(); i++) {
                // LLVM returns each field of a pair in a register of its own, and C each eight bytes.
                boolean apart = i == 1 && fields.size() == 2;
                members.append(
                        " " + name(fields.get(i)) + " f" + i + (apart ? " " + prelude.call("ALIGNED", 8) : "") + ";");
            }
            return defineStruct(struct.name().isEmpty() ? "tuple" : struct.name() + "_value", members.toString());
        }
        throw new UntranslatableException("the type " + type);
    }

    private String defineStruct(String wanted, String members) {
        String name = tag(wanted);
        prelude.declare(name + " {" + members + " };");
        return name;
    }

    private static String postfixable(Term term) {
        String text = term.text();
        return Character.isLetter(text.charAt(0)) ? Syntax.group(text) : "(" + text + ")";
    }

    private static int powerOfTwoFrom(int number) {
        return number == 1 ? 1 : Integer.highestOneBit(number - 1) << 1;
    }
}
