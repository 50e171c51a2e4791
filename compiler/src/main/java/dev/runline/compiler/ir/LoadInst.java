package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;

/** A {@code load}. */
public final class LoadInst extends MemoryAccess {
    LoadInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }
}
