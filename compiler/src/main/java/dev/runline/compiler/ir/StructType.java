package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** A structure. Literal ones with the same fields are the same type, while each named one is a type of its own. */
public final class StructType extends Type {
    private @Nullable List<Type> fields;

    StructType(Natives natives, LLVMTypeRef ref) {
        super(natives, ref);
    }

    /** A literal structure, with each field at its natural alignment. */
    public static StructType of(Module module, List<? extends Type> fields) {
        return literal(module.natives(), fields, false);
    }

    /** A literal structure without padding, and with an alignment of 1. */
    public static StructType packed(Module module, List<? extends Type> fields) {
        return literal(module.natives(), fields, true);
    }

    /** A new type with these fields. A name that is taken gets a number; {@link Module#structType} finds one. */
    public StructType named(String name) {
        requireSized("the body of a structure");
        try (Memory text = Memory.of(Value.checkedName(name));
                Memory array = natives.sized(fields(), "a field")) {
            LLVMTypeRef type = LLVM.LLVMStructCreateNamed(natives.context(), text);
            LLVM.LLVMStructSetBody(type, new PointerPointer<>(array), fields().size(), isPacked() ? 1 : 0);
            return (StructType) natives.type(type);
        }
    }

    /** The name without its %; empty for a literal structure, and for one that is only numbered. */
    public String name() {
        return isLiteral() ? "" : Natives.string(LLVM.LLVMGetStructName(ref()));
    }

    /** None for an opaque structure, which is not {@linkplain #isSized sized}. */
    public List<Type> fields() {
        LLVMTypeRef self = ref();
        if (fields == null) {
            fields = IntStream.range(0, LLVM.LLVMCountStructElementTypes(self))
                    .mapToObj(index -> natives.type(LLVM.LLVMStructGetTypeAtIndex(self, index)))
                    .toList();
        }
        return fields;
    }

    public boolean isPacked() {
        return LLVM.LLVMIsPackedStruct(ref()) != 0;
    }

    public boolean isLiteral() {
        return LLVM.LLVMIsLiteralStruct(ref()) != 0;
    }

    @Override
    long elementCount() {
        return fields().size();
    }

    @Override
    Type elementAt(int index) {
        return fields().get(index);
    }

    private static StructType literal(Natives natives, List<? extends Type> fields, boolean packed) {
        try (Memory array = natives.sized(fields, "a field")) {
            return (StructType) natives.type(LLVM.LLVMStructTypeInContext(
                    natives.context(), new PointerPointer<>(array), fields.size(), packed ? 1 : 0));
        }
    }
}
