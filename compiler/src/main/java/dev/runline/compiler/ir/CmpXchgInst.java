package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code cmpxchg}, whose result is a structure of what the memory held and whether it was replaced. */
public final class CmpXchgInst extends MemoryAccess {
    CmpXchgInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value expected() {
        return operand(1);
    }

    public Value replacement() {
        return operand(2);
    }

    /** The ordering if it succeeds. */
    @Override
    public AtomicOrdering ordering() {
        return AtomicOrdering.of(LLVM.LLVMGetCmpXchgSuccessOrdering(ref()));
    }

    public AtomicOrdering failureOrdering() {
        return AtomicOrdering.of(LLVM.LLVMGetCmpXchgFailureOrdering(ref()));
    }
}
