package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An {@code icmp} or {@code fcmp}. */
public final class CmpInst extends Instruction {
    CmpInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Predicate predicate() {
        return Predicate.of(
                opcode() == Opcode.ICMP ? LLVM.LLVMGetICmpPredicate(ref()) : LLVM.LLVMGetFCmpPredicate(ref()));
    }

    public Value left() {
        return operand(0);
    }

    public Value right() {
        return operand(1);
    }
}
