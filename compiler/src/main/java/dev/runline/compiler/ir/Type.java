package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/**
 * A type. Within a module, equal types are the same object. {@link Module} makes numbers and pointers, and each
 * subclass makes its own kind.
 */
public sealed class Type permits StructType, ArrayType, VectorType, FunctionType {
    final Natives natives;
    private final LLVMTypeRef ref;
    private final int kind;
    private @Nullable Boolean fixedSize;

    Type(Natives natives, LLVMTypeRef ref) {
        this.natives = natives;
        this.ref = ref;
        this.kind = LLVM.LLVMGetTypeKind(ref);
    }

    static Type wrap(Natives natives, LLVMTypeRef ref) {
        return switch (LLVM.LLVMGetTypeKind(ref)) {
            case LLVM.LLVMStructTypeKind -> new StructType(natives, ref);
            case LLVM.LLVMArrayTypeKind -> new ArrayType(natives, ref);
            case LLVM.LLVMVectorTypeKind, LLVM.LLVMScalableVectorTypeKind -> new VectorType(natives, ref);
            case LLVM.LLVMFunctionTypeKind -> new FunctionType(natives, ref);
            default -> new Type(natives, ref);
        };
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

    /** Whether it is a structure or an array. */
    public boolean isAggregate() {
        return kind() == LLVM.LLVMStructTypeKind || kind() == LLVM.LLVMArrayTypeKind;
    }

    /** Whether memory can hold it, unlike {@code void}, a function, a label or an opaque structure. */
    public boolean isSized() {
        return LLVM.LLVMTypeIsSized(ref()) != 0;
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

    /** The address space of a pointer type. */
    public int addressSpace() {
        if (!isPointer()) {
            throw new IllegalStateException(this + " is not a pointer type");
        }
        return LLVM.LLVMGetPointerAddressSpace(ref());
    }

    /** The type as IR text; for a named structure, its definition. */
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
        if (!isSized()) {
            throw new IllegalArgumentException(role + " cannot have the type " + this);
        }
    }

    boolean hasFixedSize() {
        if (fixedSize == null) {
            fixedSize = isSized()
                    && !NativeFunction.named("_ZNK4llvm4Type12isScalableTyEv").test(ref.address());
        }
        return fixedSize;
    }

    /** The number of fields or elements. */
    long elementCount() {
        throw new IllegalArgumentException(this + " has no fixed number of fields or elements");
    }

    /** The type of a field, whose index the caller has checked, or of an element. */
    Type elementAt(int index) {
        throw new IllegalArgumentException(this + " has no fields or elements");
    }

    private int kind() {
        natives.checkOpen();
        return kind;
    }
}
