package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;

/** Numbers or pointers that an instruction works on side by side. */
public final class VectorType extends Type {
    VectorType(Natives natives, LLVMTypeRef ref) {
        super(natives, ref);
    }

    public static VectorType of(Type element, int length) {
        if (length < 1 || !(element.isInteger() || element.isFloatingPoint() || element.isPointer())) {
            throw new IllegalArgumentException("there is no vector of " + length + " elements of the type " + element);
        }
        return (VectorType) element.natives.type(LLVM.LLVMVectorType(element.ref(), length));
    }

    public Type element() {
        return scalar();
    }

    /** For a scalable vector, the number that the machine's {@code vscale} multiplies. */
    public int length() {
        return LLVM.LLVMGetVectorSize(ref());
    }

    public boolean isScalable() {
        return LLVM.LLVMGetTypeKind(ref()) == LLVM.LLVMScalableVectorTypeKind;
    }

    @Override
    long elementCount() {
        return isScalable() ? super.elementCount() : length();
    }

    @Override
    Type elementAt(int index) {
        return element();
    }
}
