package dev.runline.compiler.gc;

import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.ir.VectorType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where a type has references, which are the pointers of one address space. */
final class References {
    private final DataLayout layout;
    private final Map<Type, List<Long>> offsets = new HashMap<>();

    References(Module module) {
        this.layout = module.dataLayout();
    }

    boolean areIn(Type type) {
        return !offsets(type).isEmpty();
    }

    /** In bytes from the start of a value of the type. */
    List<Long> offsets(Type type) {
        List<Long> known = offsets.get(type);
        if (known == null) {
            known = findOffsets(type);
            offsets.put(type, known);
        }
        return known;
    }

    /** The offsets in so many values, one after another. */
    List<Long> offsets(Type element, long count) {
        List<Long> all = new ArrayList<>();
        for (long i = 0; i < count && areIn(element); i++) {
            addShifted(all, element, i * layout.sizeOf(element));
        }
        return all;
    }

    /** Adds the pointers in a value to the list, since a stack map can hold no aggregate. */
    void split(Builder builder, Value value, List<Value> pointers) {
        Type type = value.type();
        if (type.isPointer()) {
            pointers.add(value);
            return;
        }
        List<Type> parts = parts(type);
        for (int i = 0; i < parts.size(); i++) {
            if (areIn(parts.get(i)) || parts.get(i).isPointer()) {
                split(builder, builder.extract(value, i), pointers);
            }
        }
    }

    /** The types of the fields or the elements. */
    static List<Type> parts(Type type) {
        if (type instanceof ArrayType array) {
            return Collections.nCopies(Math.toIntExact(array.length()), array.element());
        } else if (type instanceof VectorType vector) {
            return Collections.nCopies(vector.length(), vector.element());
        }
        return type instanceof StructType struct ? struct.fields() : List.of();
    }

    private List<Long> findOffsets(Type type) {
        if (type instanceof StructType struct) {
            List<Long> all = new ArrayList<>();
            List<Type> fields = struct.fields();
            for (int i = 0; i < fields.size(); i++) {
                if (areIn(fields.get(i))) {
                    addShifted(all, fields.get(i), layout.offsetOf(struct, i));
                }
            }
            return all;
        } else if (type instanceof ArrayType array) {
            return offsets(array.element(), array.length());
        } else if (type instanceof VectorType vector) {
            return offsets(vector.element(), vector.length());
        }
        return type.isPointer() && type.addressSpace() == Statepoints.ADDRESS_SPACE ? List.of(0L) : List.of();
    }

    private void addShifted(List<Long> all, Type part, long start) {
        offsets(part).forEach(offset -> all.add(start + offset));
    }
}
