package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code getelementptr}. Its operands are the pointer and then the indices. */
public final class GetElementPtrInst extends Instruction {
    GetElementPtrInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The type whose objects the first index counts. */
    public Type sourceType() {
        return natives.type(LLVM.LLVMGetGEPSourceElementType(ref()));
    }
}
