package dev.runline.compiler.kal.typed.codegen;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.gc.Statepoints;
import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantExpr;
import dev.runline.compiler.ir.ConstantFP;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.GlobalVariable;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Layout;
import dev.runline.compiler.kal.typed.model.Layout.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The IR's types and constants for those of the language. */
final class Representation {
    /** An array is its descriptor, its length and its elements. */
    static final int LENGTH_OFFSET = Layout.WORD;

    static final int ELEMENTS_OFFSET = 2 * Layout.WORD;

    final Module module;
    final Type word;
    final Type bytes;
    final Type pointer;
    final Type reference;
    private final Map<KalType, Type> types = new HashMap<>();
    private final Map<String, Constant> literals = new HashMap<>();
    private final Map<String, Constant> cStrings = new HashMap<>();

    Representation(Module module) {
        this.module = module;
        this.word = module.integerType(64);
        this.bytes = module.integerType(8);
        this.pointer = module.pointerType();
        this.reference = module.pointerType(Statepoints.ADDRESS_SPACE);
    }

    /** A record or a union is the flat list of its cells, so LLVM never copies a reference as part of an integer. */
    Type of(KalType type) {
        return types.computeIfAbsent(type, key -> {
            List<Type> cells = type.layout().cells().stream().map(this::of).toList();
            return cells.size() == 1 ? cells.get(0) : StructType.of(module, cells);
        });
    }

    /** A value without bytes is neither passed nor returned. */
    boolean isEmpty(KalType type) {
        return of(type) instanceof StructType struct && struct.fields().isEmpty();
    }

    /** The callee writes such a result to a slot of the caller's. */
    boolean isReturnedInSlot(KalType type) {
        return of(type).isAggregate() && !isEmpty(type);
    }

    Type result(KalType type) {
        return of(type).isAggregate() ? module.voidType() : of(type);
    }

    Constant integer(long value) {
        return ConstantInt.of(word, value);
    }

    Constant known(Object value) {
        if (value instanceof Long number) {
            return integer(number);
        } else if (value instanceof Double number) {
            return ConstantFP.of(module.doubleType(), number);
        }
        return value instanceof Boolean truth ? ConstantInt.of(bytes, truth ? 1 : 0) : literal((String) value);
    }

    Constant cString(String text) {
        return cStrings.computeIfAbsent(text, module::addString);
    }

    Constant struct(List<Constant> fields) {
        return Constant.aggregate(
                StructType.of(module, fields.stream().map(Constant::type).toList()), fields);
    }

    Constant array(Type element, List<? extends Constant> elements) {
        return Constant.aggregate(ArrayType.of(element, elements.size()), elements);
    }

    GlobalVariable global(String name, Constant value) {
        GlobalVariable global = module.addGlobal(name, value);
        global.setConstant(true);
        global.makeInternal();
        return global;
    }

    /** As the runtime's String. It lies outside the heap, so the collector never looks for its descriptor. */
    private Constant literal(String text) {
        return literals.computeIfAbsent(text, key -> {
            byte[] content = text.getBytes(UTF_8);
            Constant string = struct(List.of(
                    Constant.zero(pointer),
                    integer(content.length),
                    integer(text.codePointCount(0, text.length())),
                    Constant.bytes(module, content)));
            return ConstantExpr.cast(Opcode.ADDR_SPACE_CAST, global(".literal", string), reference);
        });
    }

    private Type of(Cell cell) {
        return switch (cell) {
            case BYTE -> bytes;
            case INT -> word;
            case FLOAT -> module.doubleType();
            case REFERENCE -> reference;
        };
    }
}
