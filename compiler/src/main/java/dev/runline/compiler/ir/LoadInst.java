package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code load}. */
public final class LoadInst extends Instruction {
    LoadInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value pointer() {
        return operand(0);
    }

    /** Whether it is neither volatile nor atomic. */
    public boolean isSimple() {
        return LLVM.LLVMGetVolatile(ref()) == 0 && LLVM.LLVMGetOrdering(ref()) == LLVM.LLVMAtomicOrderingNotAtomic;
    }
}
