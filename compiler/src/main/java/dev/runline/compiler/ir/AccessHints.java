package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.util.List;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMMetadataRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** What a front end can promise the optimizer about an access to memory. A false promise is undefined behaviour. */
public final class AccessHints {
    private AccessHints() {}

    /** Accesses of different classes never touch the same memory. One without a class may touch any. */
    public static void setAliasClass(MemoryAccess access, String name) {
        LLVMMetadataRef zero = number(access.module().integerType(64), 0);
        LLVMMetadataRef type = node(access, text(access, name), node(access, text(access, "runline")), zero);
        attach(access, "tbaa", node(access, type, type, zero));
    }

    /** The integer that is loaded is at least the first bound, and less than the second. */
    public static void setRange(LoadInst load, long from, long to) {
        if (from >= to) {
            throw new IllegalArgumentException("the range from " + from + " to " + to + " is empty");
        }
        attach(load, "range", node(load, number(load.type(), from), number(load.type(), to)));
    }

    /** The callee keeps no copy of this argument, which is a pointer. */
    public static void setNotCaptured(CallSite call, int argument) {
        if (!call.arguments().get(argument).type().isPointer()) {
            throw new IllegalArgumentException("the argument " + argument + " of " + call.brief() + " is no pointer");
        }
        int kind = Function.keywordKind("nocapture");
        LLVM.LLVMAddCallSiteAttribute(
                call.ref(), argument + 1, LLVM.LLVMCreateEnumAttribute(call.natives.context(), kind, 0));
    }

    private static LLVMMetadataRef number(Type type, long value) {
        return LLVM.LLVMValueAsMetadata(ConstantInt.of(type, value).ref());
    }

    private static LLVMMetadataRef text(Value user, String text) {
        try (Memory bytes = Memory.of(text)) {
            return LLVM.LLVMMDStringInContext2(user.natives.context(), bytes, Memory.length(text));
        }
    }

    private static LLVMMetadataRef node(Value user, LLVMMetadataRef... operands) {
        try (Memory array = Natives.array(List.of(operands))) {
            return LLVM.LLVMMDNodeInContext2(user.natives.context(), new PointerPointer<>(array), operands.length);
        }
    }

    private static void attach(Instruction access, String kind, LLVMMetadataRef node) {
        LLVMValueRef value = LLVM.LLVMMetadataAsValue(access.natives.context(), node);
        LLVM.LLVMSetMetadata(
                access.ref(), LLVM.LLVMGetMDKindIDInContext(access.natives.context(), kind, kind.length()), value);
    }
}
