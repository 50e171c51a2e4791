package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;

/** Arithmetic or logic on two operands of one type. */
public final class BinaryOperator extends Instruction {
    BinaryOperator(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value left() {
        return operand(0);
    }

    public Value right() {
        return operand(1);
    }
}
