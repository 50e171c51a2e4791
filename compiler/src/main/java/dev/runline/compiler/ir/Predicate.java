package dev.runline.compiler.ir;

import java.util.EnumSet;
import java.util.List;
import org.bytedeco.llvm.global.LLVM;

/** What a comparison tests. Those that begin with F are for floating point: ordered (O), or also true of NaN (U). */
public enum Predicate {
    // Each group is in the order of LLVM's numbers.
    FFALSE,
    FOEQ,
    FOGT,
    FOGE,
    FOLT,
    FOLE,
    FONE,
    FORD,
    FUNO,
    FUEQ,
    FUGT,
    FUGE,
    FULT,
    FULE,
    FUNE,
    FTRUE,
    EQ,
    NE,
    UGT,
    UGE,
    ULT,
    ULE,
    SGT,
    SGE,
    SLT,
    SLE;

    private static final List<Predicate> FLOATING = List.copyOf(EnumSet.range(FFALSE, FTRUE));
    private static final List<Predicate> INTEGER = List.copyOf(EnumSet.range(EQ, SLE));

    static Predicate of(int code) {
        return code < LLVM.LLVMIntEQ ? FLOATING.get(code) : INTEGER.get(code - LLVM.LLVMIntEQ);
    }

    boolean isFloatingPoint() {
        return FLOATING.contains(this);
    }

    int code() {
        return isFloatingPoint() ? FLOATING.indexOf(this) : LLVM.LLVMIntEQ + INTEGER.indexOf(this);
    }
}
