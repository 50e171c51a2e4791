package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code fence}. */
public final class FenceInst extends Instruction {
    FenceInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public AtomicOrdering ordering() {
        return AtomicOrdering.of(LLVM.LLVMGetOrdering(ref()));
    }
}
