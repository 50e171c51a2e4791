package dev.runline.compiler.ir;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.SizeTPointer;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A value that is known before the program runs. One built from a global is erased when that is replaced or erased. */
public class Constant extends Value {
    Constant(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** Zero, the null pointer, or an aggregate of those. */
    public static Constant zero(Type type) {
        type.requireSized("a constant");
        return (Constant) type.natives.value(LLVM.LLVMConstNull(type.ref()));
    }

    public static Constant poison(Type type) {
        type.requireSized("a constant");
        return (Constant) type.natives.value(LLVM.LLVMGetPoison(type.ref()));
    }

    /** A structure, an array or a vector, with a constant for each of its fields or elements. */
    public static Constant aggregate(Type type, List<? extends Constant> elements) {
        type.requireSized("a constant");
        if (elements.size() != type.elementCount()) {
            throw new IllegalArgumentException(
                    type + " has " + type.elementCount() + " elements, but got " + elements.size());
        }
        List<LLVMValueRef> values = new ArrayList<>();
        for (Constant element : elements) {
            LLVMValueRef value = element.in(type.natives, null);
            element.requireType(type.elementAt(values.size()));
            values.add(value);
        }
        try (Memory memory = Natives.array(values)) {
            PointerPointer<LLVMValueRef> array = new PointerPointer<>(memory);
            LLVMValueRef made;
            if (type instanceof ArrayType arrayType) {
                made = LLVM.LLVMConstArray2(arrayType.element().ref(), array, values.size());
            } else if (type.isVector()) {
                made = LLVM.LLVMConstVector(array, values.size());
            } else {
                made = LLVM.LLVMConstNamedStruct(type.ref(), array, values.size());
            }
            return (Constant) type.natives.value(made);
        }
    }

    /** An array of {@code i8} that holds exactly these bytes. */
    public static Constant bytes(Module module, byte[] bytes) {
        Natives natives = module.natives();
        try (Memory memory = Memory.allocate(bytes.length + 1L)) {
            memory.put(bytes, 0, bytes.length);
            return (Constant) natives.value(LLVM.LLVMConstStringInContext2(natives.context(), memory, bytes.length, 1));
        }
    }

    /** An array of {@code i8} that holds the text in UTF-8, and then a NUL. */
    public static Constant string(Module module, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return bytes(module, Arrays.copyOf(bytes, bytes.length + 1));
    }

    /** Whether it is what {@link #zero} gives for its type, which -0.0 is not. */
    public final boolean isZero() {
        return LLVM.LLVMIsNull(ref()) != 0;
    }

    /** Whether it is {@code undef} or {@code poison} as a whole. */
    public final boolean isUndefined() {
        return LLVM.LLVMIsUndef(ref()) != 0;
    }

    /**
     * The fields or elements of a structure, an array or a vector, also if it is zero or undefined.
     *
     * @throws IllegalArgumentException for another type, and for a vector that is a {@link ConstantExpr}
     */
    public final List<Constant> elements() {
        int count = Math.toIntExact(type().elementCount());
        if (this instanceof ConstantExpr) {
            throw new IllegalArgumentException("the elements of " + brief() + " are not known before linking");
        }
        return IntStream.range(0, count)
                .mapToObj(index -> (Constant) natives.value(LLVM.LLVMGetAggregateElement(ref(), index)))
                .toList();
    }

    /** The content of an array of {@code i8} whose elements are all plain numbers, with its NUL if it has one. */
    public final Optional<byte[]> asBytes() {
        if (!(type() instanceof ArrayType array) || !array.element().equals(natives.module.integerType(8))) {
            return Optional.empty();
        }
        if (!isZero() && LLVM.LLVMIsAConstantDataArray(ref()) == null) {
            return Optional.empty();
        }
        byte[] bytes = new byte[Math.toIntExact(array.length())];
        if (!isZero()) {
            try (Memory length = Memory.allocate(Long.BYTES)) {
                BytePointer start = LLVM.LLVMGetAsString(ref(), new SizeTPointer(length));
                start.get(bytes);
            }
        }
        return Optional.of(bytes);
    }
}
