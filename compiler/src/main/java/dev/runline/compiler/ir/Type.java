package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;

/** A type. Within a module, equal types are the same object. {@link Module} makes the common ones. */
public final class Type {
    final Natives natives;
    private final LLVMTypeRef ref;

    Type(Natives natives, LLVMTypeRef ref) {
        this.natives = natives;
        this.ref = ref;
    }

    public boolean isVoid() {
        return kind() == LLVM.LLVMVoidTypeKind;
    }

    public boolean isInteger() {
        return kind() == LLVM.LLVMIntegerTypeKind;
    }

    public boolean isFloatingPoint() {
        return switch (kind()) {
            case LLVM.LLVMHalfTypeKind,
                    LLVM.LLVMBFloatTypeKind,
                    LLVM.LLVMFloatTypeKind,
                    LLVM.LLVMDoubleTypeKind,
                    LLVM.LLVMX86_FP80TypeKind,
                    LLVM.LLVMFP128TypeKind,
                    LLVM.LLVMPPC_FP128TypeKind -> true;
            default -> false;
        };
    }

    public boolean isPointer() {
        return kind() == LLVM.LLVMPointerTypeKind;
    }

    public boolean isVector() {
        return kind() == LLVM.LLVMVectorTypeKind || kind() == LLVM.LLVMScalableVectorTypeKind;
    }

    /** The type of a vector's elements; any other type itself. */
    public Type scalar() {
        return isVector() ? natives.type(LLVM.LLVMGetElementType(ref())) : this;
    }

    /** The width of an integer type. */
    public int bits() {
        if (!isInteger()) {
            throw new IllegalStateException(this + " is not an integer type");
        }
        return LLVM.LLVMGetIntTypeWidth(ref());
    }

    /** The type as IR text. */
    @Override
    public String toString() {
        return Memory.takeString(LLVM.LLVMPrintTypeToString(ref()));
    }

    LLVMTypeRef ref() {
        natives.checkOpen();
        return ref;
    }

    /** The native type, for use in that module. */
    LLVMTypeRef in(Natives user) {
        if (!natives.equals(user)) {
            throw new IllegalArgumentException("the type " + this + " belongs to another module");
        }
        return ref();
    }

    void requireSized(String role) {
        if (LLVM.LLVMTypeIsSized(ref()) == 0) {
            throw new IllegalArgumentException(role + " cannot have the type " + this);
        }
    }

    private int kind() {
        return LLVM.LLVMGetTypeKind(ref());
    }
}
