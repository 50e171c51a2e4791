package dev.runline.compiler.ir;

import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code switch}. */
public final class SwitchInst extends Instruction {
    /** Where one value of the condition leads. */
    public record Case(ConstantInt value, BasicBlock target) {}

    SwitchInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value condition() {
        return operand(0);
    }

    public BasicBlock defaultTarget() {
        return (BasicBlock) operand(1);
    }

    public List<Case> cases() {
        return IntStream.range(1, LLVM.LLVMGetNumSuccessors(ref()))
                .mapToObj(index -> new Case((ConstantInt) operand(2 * index), (BasicBlock) operand(2 * index + 1)))
                .toList();
    }
}
