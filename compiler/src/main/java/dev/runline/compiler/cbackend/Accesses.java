package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.util.HashMap;
import java.util.Map;

/** Loads and stores that touch exactly the bytes that the IR's do, whatever their alignment and their object's type. */
final class Accesses {
    private final Operators operators;
    private final ValueTypes types;
    private final Prelude prelude;
    private final DataLayout layout;
    private final Map<Type, Boolean> direct = new HashMap<>();

    Accesses(Operators operators) {
        this.operators = operators;
        this.types = operators.types;
        this.prelude = operators.prelude;
        this.layout = operators.layout;
    }

    /** The result reads memory, so it has to be evaluated once and at once. */
    Term load(Type type, Term pointer, boolean isVolatile) {
        String name = types.name(type);
        if (type.isAggregate()) {
            return types.compose(
                    type, index -> load(ValueTypes.partType(type, index), part(type, pointer, index), isVolatile));
        } else if (type instanceof VectorType vector && !types.hasSameBytes(vector)) {
            Term bits = load(operators.bitsOf(type), pointer, isVolatile);
            Term lanes = operators.bitcast(bits.with("ir_bits"), type);
            return lanes.with("({ " + types.name(bits.type()) + " ir_bits = " + bits + "; " + lanes + "; })");
        }
        String text = isDirect(type)
                ? dereference(name, pointer, isVolatile)
                : prelude.call("LOAD_BYTES", name, pointer, layout.storeSizeOf(type), copy(isVolatile));
        return type.isInteger() ? operators.integers.mask(type, text) : new Term(type, text);
    }

    void store(Term value, Term pointer, boolean isVolatile, Body body) {
        Type type = value.type();
        String name = types.name(type);
        if (type.isAggregate()) {
            for (int i = 0, count = ValueTypes.count(type); i < count; i++) {
                store(types.part(value, i), part(type, pointer, i), isVolatile, body);
            }
        } else if (type instanceof VectorType vector && !types.hasSameBytes(vector)) {
            store(operators.bitcast(value, operators.bitsOf(type)), pointer, isVolatile, body);
        } else if (isDirect(type)) {
            body.assign(dereference(name, pointer, isVolatile), value);
        } else {
            body.statement(
                    prelude.call("STORE_BYTES", name, pointer, value, layout.storeSizeOf(type), copy(isVolatile)));
        }
    }

    /** Whether the C type has no bytes beyond those of the value, and so can be read and written as it is. */
    private boolean isDirect(Type type) {
        Boolean known = direct.get(type);
        if (known == null) {
            known = Long.bitCount(layout.storeSizeOf(type)) == 1 && !ValueTypes.isWide(type);
            direct.put(type, known);
            if (known) {
                prelude.declare(prelude.call("MEMORY", types.name(type)) + ";");
            }
        }
        return known;
    }

    private static String dereference(String type, Term pointer, boolean isVolatile) {
        return "*" + Syntax.cast((isVolatile ? "volatile mem_" : "mem_") + type + " *", pointer);
    }

    private String copy(boolean isVolatile) {
        return isVolatile ? prelude.use("ir_volatile_copy") : "__builtin_memcpy";
    }

    private Term part(Type aggregate, Term pointer, int index) {
        return operators.offset(
                pointer,
                aggregate instanceof StructType struct
                        ? layout.offsetOf(struct, index)
                        : index * layout.sizeOf(ValueTypes.partType(aggregate, index)));
    }
}
