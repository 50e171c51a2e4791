package dev.runline.compiler.ir;

import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code shufflevector}. */
public final class ShuffleVectorInst extends Instruction {
    ShuffleVectorInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** For each element of the result, its index in the two operands laid end to end, or -1 for poison. */
    public List<Integer> mask() {
        return IntStream.range(0, LLVM.LLVMGetNumMaskElements(ref()))
                .mapToObj(index -> LLVM.LLVMGetMaskValue(ref(), index))
                .toList();
    }
}
