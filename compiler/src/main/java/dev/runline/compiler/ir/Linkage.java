package dev.runline.compiler.ir;

import org.bytedeco.llvm.global.LLVM;

/** How the linker treats a global. */
public enum Linkage {
    EXTERNAL,
    AVAILABLE_EXTERNALLY,
    LINKONCE,
    LINKONCE_ODR,
    WEAK,
    WEAK_ODR,
    APPENDING,
    INTERNAL,
    PRIVATE,
    EXTERN_WEAK,
    COMMON;

    static Linkage of(int code) {
        return switch (code) {
            case LLVM.LLVMAvailableExternallyLinkage -> AVAILABLE_EXTERNALLY;
            case LLVM.LLVMLinkOnceAnyLinkage -> LINKONCE;
            case LLVM.LLVMLinkOnceODRLinkage -> LINKONCE_ODR;
            case LLVM.LLVMWeakAnyLinkage -> WEAK;
            case LLVM.LLVMWeakODRLinkage -> WEAK_ODR;
            case LLVM.LLVMAppendingLinkage -> APPENDING;
            case LLVM.LLVMInternalLinkage -> INTERNAL;
            case LLVM.LLVMPrivateLinkage -> PRIVATE;
            case LLVM.LLVMExternalWeakLinkage -> EXTERN_WEAK;
            case LLVM.LLVMCommonLinkage -> COMMON;
            default -> EXTERNAL;
        };
    }
}
