package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;

/** A conversion to this instruction's type. */
public final class CastInst extends Instruction {
    CastInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value source() {
        return operand(0);
    }
}
