package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;

/** A fixed number of elements, one after the other in memory. */
public final class ArrayType extends Type {
    ArrayType(Natives natives, LLVMTypeRef ref) {
        super(natives, ref);
    }

    /** A length of 0 suits the open end of a structure. */
    public static ArrayType of(Type element, long length) {
        element.requireSized("an element");
        if (length < 0) {
            throw new IllegalArgumentException("an array cannot have " + length + " elements");
        }
        return (ArrayType) element.natives.type(LLVM.LLVMArrayType2(element.ref(), length));
    }

    public Type element() {
        return natives.type(LLVM.LLVMGetElementType(ref()));
    }

    public long length() {
        return LLVM.LLVMGetArrayLength2(ref());
    }

    @Override
    long elementCount() {
        return length();
    }

    @Override
    Type elementAt(int index) {
        return element();
    }
}
