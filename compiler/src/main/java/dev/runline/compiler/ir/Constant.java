package dev.runline.compiler.ir;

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
}
