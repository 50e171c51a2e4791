package dev.runline.compiler.ir;

import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code br}. Its targets are its block's successors, the one for true first. */
public final class BranchInst extends Instruction {
    BranchInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Optional<Value> condition() {
        return LLVM.LLVMIsConditional(ref()) == 0 ? Optional.empty() : Optional.of(operand(0));
    }
}
