package dev.runline.compiler.ir;

import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An instruction that reads or writes memory through one pointer. */
public abstract class MemoryAccess extends Instruction {
    MemoryAccess(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Value pointer() {
        return operand(0);
    }

    /** What the pointer is promised to be a multiple of. */
    public final int alignment() {
        return LLVM.LLVMGetAlignment(ref());
    }

    public final boolean isVolatile() {
        return LLVM.LLVMGetVolatile(ref()) != 0;
    }

    public AtomicOrdering ordering() {
        return AtomicOrdering.of(LLVM.LLVMGetOrdering(ref()));
    }

    /** Whether it is neither volatile nor atomic. */
    public final boolean isSimple() {
        return !isVolatile() && ordering() == AtomicOrdering.NOT_ATOMIC;
    }
}
