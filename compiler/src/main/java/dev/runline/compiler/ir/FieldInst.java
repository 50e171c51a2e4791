package dev.runline.compiler.ir;

import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An {@code extractvalue} or {@code insertvalue}. Its operands are the aggregate and what is inserted. */
public final class FieldInst extends Instruction {
    FieldInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The way to the field or element, from the outside in. */
    public List<Integer> indices() {
        IntPointer indices = LLVM.LLVMGetIndices(ref());
        return IntStream.range(0, LLVM.LLVMGetNumIndices(ref()))
                .mapToObj(indices::get)
                .toList();
    }
}
