package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** The address of a block, for an {@code indirectbr}. */
public final class BlockAddress extends Constant {
    BlockAddress(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public BasicBlock block() {
        return BasicBlock.of(natives, LLVM.LLVMGetBlockAddressBasicBlock(ref()));
    }
}
