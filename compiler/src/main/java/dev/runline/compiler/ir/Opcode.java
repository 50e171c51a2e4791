package dev.runline.compiler.ir;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bytedeco.llvm.global.LLVM;

/** What an instruction does. A later LLVM may add more. */
public enum Opcode {
    RET(LLVM.LLVMRet, "Ret"),
    BR(LLVM.LLVMBr, "Br"),
    SWITCH(LLVM.LLVMSwitch, "Switch"),
    INDIRECT_BR(LLVM.LLVMIndirectBr, "IndirectBr"),
    INVOKE(LLVM.LLVMInvoke, "Invoke"),
    RESUME(LLVM.LLVMResume, "Resume"),
    UNREACHABLE(LLVM.LLVMUnreachable, "Unreachable"),
    CLEANUP_RET(LLVM.LLVMCleanupRet, "CleanupRet"),
    CATCH_RET(LLVM.LLVMCatchRet, "CatchRet"),
    CATCH_SWITCH(LLVM.LLVMCatchSwitch, "CatchSwitch"),
    CALL_BR(LLVM.LLVMCallBr, "CallBr"),
    FNEG(LLVM.LLVMFNeg, "FNeg"),
    ADD(LLVM.LLVMAdd, "Add"),
    FADD(LLVM.LLVMFAdd, "FAdd"),
    SUB(LLVM.LLVMSub, "Sub"),
    FSUB(LLVM.LLVMFSub, "FSub"),
    MUL(LLVM.LLVMMul, "Mul"),
    FMUL(LLVM.LLVMFMul, "FMul"),
    UDIV(LLVM.LLVMUDiv, "UDiv"),
    SDIV(LLVM.LLVMSDiv, "SDiv"),
    FDIV(LLVM.LLVMFDiv, "FDiv"),
    UREM(LLVM.LLVMURem, "URem"),
    SREM(LLVM.LLVMSRem, "SRem"),
    FREM(LLVM.LLVMFRem, "FRem"),
    SHL(LLVM.LLVMShl, "Shl"),
    LSHR(LLVM.LLVMLShr, "LShr"),
    ASHR(LLVM.LLVMAShr, "AShr"),
    AND(LLVM.LLVMAnd, "And"),
    OR(LLVM.LLVMOr, "Or"),
    XOR(LLVM.LLVMXor, "Xor"),
    ALLOCA(LLVM.LLVMAlloca, "Alloca"),
    LOAD(LLVM.LLVMLoad, "Load"),
    STORE(LLVM.LLVMStore, "Store"),
    GET_ELEMENT_PTR(LLVM.LLVMGetElementPtr, "GetElementPtr"),
    FENCE(LLVM.LLVMFence, "Fence"),
    ATOMIC_CMP_XCHG(LLVM.LLVMAtomicCmpXchg, "AtomicCmpXchg"),
    ATOMIC_RMW(LLVM.LLVMAtomicRMW, "AtomicRMW"),
    TRUNC(LLVM.LLVMTrunc, "Trunc"),
    ZEXT(LLVM.LLVMZExt, "ZExt"),
    SEXT(LLVM.LLVMSExt, "SExt"),
    FP_TO_UI(LLVM.LLVMFPToUI, "FPToUI"),
    FP_TO_SI(LLVM.LLVMFPToSI, "FPToSI"),
    UI_TO_FP(LLVM.LLVMUIToFP, "UIToFP"),
    SI_TO_FP(LLVM.LLVMSIToFP, "SIToFP"),
    FP_TRUNC(LLVM.LLVMFPTrunc, "FPTrunc"),
    FP_EXT(LLVM.LLVMFPExt, "FPExt"),
    PTR_TO_INT(LLVM.LLVMPtrToInt, "PtrToInt"),
    INT_TO_PTR(LLVM.LLVMIntToPtr, "IntToPtr"),
    BIT_CAST(LLVM.LLVMBitCast, "BitCast"),
    ADDR_SPACE_CAST(LLVM.LLVMAddrSpaceCast, "AddrSpaceCast"),
    CLEANUP_PAD(LLVM.LLVMCleanupPad, "CleanupPad"),
    CATCH_PAD(LLVM.LLVMCatchPad, "CatchPad"),
    ICMP(LLVM.LLVMICmp, "ICmp"),
    FCMP(LLVM.LLVMFCmp, "FCmp"),
    PHI(LLVM.LLVMPHI, "PHI"),
    CALL(LLVM.LLVMCall, "Call"),
    SELECT(LLVM.LLVMSelect, "Select"),
    VA_ARG(LLVM.LLVMVAArg, "VAArg"),
    EXTRACT_ELEMENT(LLVM.LLVMExtractElement, "ExtractElement"),
    INSERT_ELEMENT(LLVM.LLVMInsertElement, "InsertElement"),
    SHUFFLE_VECTOR(LLVM.LLVMShuffleVector, "ShuffleVector"),
    EXTRACT_VALUE(LLVM.LLVMExtractValue, "ExtractValue"),
    INSERT_VALUE(LLVM.LLVMInsertValue, "InsertValue"),
    LANDING_PAD(LLVM.LLVMLandingPad, "LandingPad"),
    FREEZE(LLVM.LLVMFreeze, "Freeze");

    /** The number of trunc in LLVM's C++ interface, where the other casts follow in our order. */
    private static final int FIRST_CAST = 38;

    private static final List<Opcode> CASTS = List.copyOf(EnumSet.range(TRUNC, ADDR_SPACE_CAST));
    private static final Map<Integer, Opcode> BY_CODE = new HashMap<>();

    static {
        for (Opcode opcode : values()) {
            BY_CODE.put(opcode.code, opcode);
        }
    }

    /** The number in the C API. */
    final int code;

    private final String title;

    Opcode(int code, String title) {
        this.code = code;
        this.title = title;
    }

    static Opcode of(int code) {
        return requireNonNull(BY_CODE.get(code));
    }

    boolean isBinary() {
        return compareTo(ADD) >= 0 && compareTo(XOR) <= 0;
    }

    boolean isFloatingPoint() {
        return this == FADD || this == FSUB || this == FMUL || this == FDIV || this == FREM;
    }

    boolean leadsBlock() {
        return this == PHI || this == LANDING_PAD || this == CATCH_PAD || this == CLEANUP_PAD || this == CATCH_SWITCH;
    }

    boolean isCast() {
        return CASTS.contains(this);
    }

    int castNumber() {
        return FIRST_CAST + CASTS.indexOf(this);
    }

    /** The name in LLVM's statistics, such as "GetElementPtr". */
    @Override
    public String toString() {
        return title;
    }
}
