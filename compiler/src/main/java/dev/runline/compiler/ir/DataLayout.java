package dev.runline.compiler.ir;

import java.util.Objects;
import org.bytedeco.llvm.LLVM.LLVMTargetDataRef;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;

/**
 * How a module's types lie in memory, in bytes. A module that names no layout has LLVM's default, which is no real
 * machine's (it aligns {@code i64} to 4), so a front end calls {@link Module#targetThisMachine} first. A type without a
 * fixed size is an {@link IllegalArgumentException}.
 */
public final class DataLayout {
    private final Natives natives;

    DataLayout(Natives natives) {
        this.natives = natives;
    }

    /** The distance between two elements of an array, as C's {@code sizeof}. */
    public long sizeOf(Type type) {
        return LLVM.LLVMABISizeOfType(layout(), measurable(type));
    }

    /** The bytes that a store writes: 3 for {@code i24}, whose size is 4. */
    public long storeSizeOf(Type type) {
        return LLVM.LLVMStoreSizeOfType(layout(), measurable(type));
    }

    /** The bits that a {@code bitcast} keeps: 1 for {@code i1}, and 80 for {@code x86_fp80}. */
    public long bitsOf(Type type) {
        return LLVM.LLVMSizeOfTypeInBits(layout(), measurable(type));
    }

    public int alignmentOf(Type type) {
        return LLVM.LLVMABIAlignmentOfType(layout(), measurable(type));
    }

    public long offsetOf(StructType type, int field) {
        return LLVM.LLVMOffsetOfElement(
                layout(), measurable(type), Objects.checkIndex(field, (int) type.elementCount()));
    }

    public boolean isLittleEndian() {
        return LLVM.LLVMByteOrder(layout()) == LLVM.LLVMLittleEndian;
    }

    /** The text of {@code target datalayout}; empty for the default. */
    @Override
    public String toString() {
        return Natives.string(LLVM.LLVMGetDataLayoutStr(natives.handle()));
    }

    private LLVMTargetDataRef layout() {
        return LLVM.LLVMGetModuleDataLayout(natives.handle());
    }

    /** LLVM would end the process over a scalable size. */
    private LLVMTypeRef measurable(Type type) {
        LLVMTypeRef ref = type.in(natives);
        if (!type.hasFixedSize()) {
            throw new IllegalArgumentException("the type " + type + " has no fixed size");
        }
        return ref;
    }
}
