package dev.runline.compiler.ir;

import org.bytedeco.llvm.global.LLVM;

/** How an access to memory is ordered with those of other threads. */
public enum AtomicOrdering {
    NOT_ATOMIC,
    UNORDERED,
    MONOTONIC,
    ACQUIRE,
    RELEASE,
    ACQUIRE_RELEASE,
    SEQUENTIALLY_CONSISTENT;

    static AtomicOrdering of(int code) {
        return switch (code) {
            case LLVM.LLVMAtomicOrderingNotAtomic -> NOT_ATOMIC;
            case LLVM.LLVMAtomicOrderingUnordered -> UNORDERED;
            case LLVM.LLVMAtomicOrderingMonotonic -> MONOTONIC;
            case LLVM.LLVMAtomicOrderingAcquire -> ACQUIRE;
            case LLVM.LLVMAtomicOrderingRelease -> RELEASE;
            case LLVM.LLVMAtomicOrderingAcquireRelease -> ACQUIRE_RELEASE;
            default -> SEQUENTIALLY_CONSISTENT;
        };
    }
}
