package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A function's parameter, as its body sees it. */
public final class Argument extends Value {
    Argument(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Function function() {
        return (Function) natives.value(LLVM.LLVMGetParamParent(ref()));
    }

    @Override
    Function scope() {
        return function();
    }
}
