package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An {@code alloca}. */
public final class AllocaInst extends Instruction {
    AllocaInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Type allocatedType() {
        return natives.type(LLVM.LLVMGetAllocatedType(ref()));
    }

    /** How many objects of that type it makes room for. */
    public Value count() {
        return operand(0);
    }

    public int alignment() {
        return LLVM.LLVMGetAlignment(ref());
    }
}
