package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code store}. */
public final class StoreInst extends Instruction {
    StoreInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value value() {
        return operand(0);
    }

    public Value pointer() {
        return operand(1);
    }

    /** Whether it is neither volatile nor atomic. */
    public boolean isSimple() {
        return LLVM.LLVMGetVolatile(ref()) == 0 && LLVM.LLVMGetOrdering(ref()) == LLVM.LLVMAtomicOrderingNotAtomic;
    }
}
