package dev.runline.compiler.ir;

import java.util.List;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An {@code atomicrmw}, whose result is what the memory held before. */
public final class AtomicRmwInst extends MemoryAccess {
    /** In the order of LLVM's numbers. A later LLVM may add more. */
    public enum Operation {
        XCHG,
        ADD,
        SUB,
        AND,
        NAND,
        OR,
        XOR,
        MAX,
        MIN,
        UMAX,
        UMIN,
        FADD,
        FSUB,
        FMAX,
        FMIN,
        UINC_WRAP,
        UDEC_WRAP,
        USUB_COND,
        USUB_SAT
    }

    private static final List<Operation> BY_NUMBER = List.of(Operation.values());

    AtomicRmwInst(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Operation operation() {
        return BY_NUMBER.get(LLVM.LLVMGetAtomicRMWBinOp(ref()));
    }

    public Value value() {
        return operand(1);
    }
}
