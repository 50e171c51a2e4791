package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** C types that lie in memory exactly as the IR's do, for declaring variables. */
final class StorageTypes {
    private final Operators operators;
    private final DataLayout layout;
    private final Map<StructType, String> structs = new HashMap<>();

    StorageTypes(Operators operators) {
        this.operators = operators;
        this.layout = operators.layout;
    }

    /** Whether C can store the type only as an array of bytes. */
    boolean isBytes(Type type) {
        return ValueTypes.isWide(type) || (type instanceof VectorType vector && !operators.types.hasSameBytes(vector));
    }

    /** Declares a local variable or a field that is at least as aligned as the IR's type, and as is asked. */
    String declare(Type type, String name, long alignment) {
        long needed = extraAlignment(type, alignment);
        return declarator(type, name) + (needed == 0 ? "" : " " + operators.prelude.call("ALIGNED", needed));
    }

    /** The alignment that C has to be asked for, or 0 if its type has enough. */
    long extraAlignment(Type type, long wanted) {
        int natural = layout.alignmentOf(type);
        Type innermost = type;
        while (innermost instanceof ArrayType array) {
            innermost = array.element();
        }
        return wanted <= natural && !innermost.isVector() && !isBytes(innermost) ? 0 : Math.max(natural, wanted);
    }

    String declarator(Type type, String name) {
        if (type instanceof ArrayType array) {
            return declarator(array.element(), name + "[" + array.length() + "]");
        } else if (isBytes(type)) {
            return "u8 " + name + "[" + layout.sizeOf(type) + "]";
        } else if (type.isVector()) {
            return declarator(type.scalar(), name + "[" + layout.sizeOf(type) / layout.sizeOf(type.scalar()) + "]");
        }
        return (type instanceof StructType struct ? name(struct) : operators.types.name(type)) + " " + name;
    }

    private String name(StructType struct) {
        String name = structs.get(struct);
        if (name == null) {
            StringBuilder members = new StringBuilder();
            List<Type> fields = struct.fields();
            for (int i = 0; i < fields.size(); i++) {
                Type field = fields.get(i);
                members.append(' ')
                        .append(struct.isPacked() ? declarator(field, "f" + i) : declare(field, "f" + i, 0))
                        .append(';');
            }
            name = operators.types.tag(
                    struct.name().isEmpty() ? "anonymous" : struct.name().replaceFirst("^struct\\.", ""));
            structs.put(struct, name);
            operators.prelude.declare(
                    name + " {" + members + " }" + (struct.isPacked() ? " __attribute__((packed));" : ";"));
        }
        return name;
    }
}
