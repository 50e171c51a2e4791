package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;

/** A {@code store}. */
public final class StoreInst extends MemoryAccess {
    StoreInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value value() {
        return operand(0);
    }

    @Override
    public Value pointer() {
        return operand(1);
    }
}
