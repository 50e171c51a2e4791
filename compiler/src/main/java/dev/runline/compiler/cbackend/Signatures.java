package dev.runline.compiler.cbackend;

import dev.runline.compiler.cbackend.Signature.Slot;
import dev.runline.compiler.ir.AttributeList;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionType;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the {@link Signature} of a function or a call, by the System V ABI for x86-64. */
final class Signatures {
    /** C's, {@code fastcc} and {@code coldcc}. The optimizer gives the last two to functions whose callers it all sees. */
    private static final Set<Integer> CONVENTIONS = Set.of(0, 8, 9);

    private static final List<String> SPECIAL_REGISTERS =
            List.of("inalloca", "preallocated", "nest", "swiftself", "swifterror", "swiftasync");

    private final Operators operators;
    private final ValueTypes types;
    private final Map<Function, Signature> known = new HashMap<>();

    Signatures(Operators operators) {
        this.operators = operators;
        this.types = operators.types;
    }

    Signature of(Function function) {
        return known.computeIfAbsent(function, key -> {
            FunctionType type = (FunctionType) function.valueType();
            if (!Symbols.isDefined(function)) {
                requireForeign(type.result(), type.parameters());
            }
            return of(type, AttributeList.of(function));
        });
    }

    Signature of(FunctionType type, AttributeList attributes) {
        if (!CONVENTIONS.contains(attributes.callingConvention())) {
            throw new UntranslatableException("the calling convention cc" + attributes.callingConvention());
        }
        List<Slot> parameters = new ArrayList<>();
        for (Type parameter : type.parameters()) {
            parameters.add(parameter(parameter, attributes.parameter(parameters.size())));
        }
        boolean sret = !parameters.isEmpty() && attributes.parameter(0).has("sret");
        Slot result = sret ? new Slot("ptr", false, -1) : plain(type.result(), attributes.result());
        return new Signature(result, parameters, type.isVariadic(), sret);
    }

    Slot parameter(Type type, AttributeList.Keywords attributes) {
        if (!type.isPointer()) {
            return plain(type, attributes);
        }
        for (String keyword : SPECIAL_REGISTERS) {
            if (attributes.has(keyword)) {
                throw new UntranslatableException("the attribute " + keyword);
            }
        }
        Type copied = attributes.type("byval").orElse(null);
        if (copied == null) {
            return plain(type, attributes);
        }
        long size = operators.sizeOf(copied);
        long alignment = Math.max(8, attributes.number("align").orElse(operators.layout.alignmentOf(copied)));
        long room = Math.max(8, (size + 7) / 8 * 8);
        // A misaligned field puts a structure of any size on the stack.
        String name = "struct ir_byval" + room + (alignment == 8 ? "" : "_" + alignment);
        operators.prelude.declare("%s { u8 first; u16 misaligned; u8 rest[%d]; } __attribute__((packed, aligned(%d)));"
                .formatted(name, room - 3, alignment));
        if (room % alignment != 0) {
            throw new UntranslatableException("a byval argument whose size is no multiple of its alignment");
        }
        return new Slot(name, false, size);
    }

    /** Both ends of a call within the C file agree in any case, but code from elsewhere has LLVM's registers in mind. */
    void requireForeign(Type result, List<Type> parameters) {
        List<Type> parts = new ArrayList<>(parameters);
        if (result instanceof StructType pair && pair.fields().size() <= 2 && fitsTwoRegisters(pair)) {
            parts.addAll(pair.fields());
        } else if (!result.isVoid() && !types.isComplex(result)) {
            parts.add(result);
        }
        for (Type type : parts) {
            boolean register = type instanceof VectorType vector
                    ? types.isExact(vector)
                            && vector.length() > 1
                            && (operators.sizeOf(type) == 8 || operators.sizeOf(type) == 16)
                    : !type.isAggregate() && !ValueTypes.isWide(type);
            if (!register) {
                throw new UntranslatableException("passing " + type + " to or from another module");
            }
        }
    }

    private boolean fitsTwoRegisters(StructType struct) {
        return struct.fields().size() < 2 || struct.fields().stream().allMatch(field -> operators.sizeOf(field) <= 8);
    }

    private Slot plain(Type type, AttributeList.Keywords attributes) {
        String name = types.name(type);
        boolean signed = type.isInteger()
                && (type.bits() < 32 || !ValueTypes.fillsContainer(type))
                && !ValueTypes.isWide(type)
                && attributes.has("signext");
        return new Slot(signed ? "s" + name.substring(1) : name, signed, -1);
    }

    /** The value as an argument or a result. */
    String send(Slot slot, Term value) {
        if (slot.isByValue()) {
            return operators.prelude.call("LOAD_BYTES", slot.typeName(), value, slot.copiedBytes(), "__builtin_memcpy");
        }
        return slot.signed() ? operators.integers.signed(value) : value.text();
    }

    /** The value of a parameter or a call, whose spare bits may hold anything. */
    Term receive(Slot slot, Type type, String expression) {
        if (slot.signed()) {
            return operators.integers.fromC(type, expression);
        }
        return type.isInteger() ? operators.integers.mask(type, expression) : new Term(type, expression);
    }
}
