package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMAttributeRef;
import org.bytedeco.llvm.LLVM.LLVMBuilderRef;
import org.bytedeco.llvm.LLVM.LLVMOperandBundleRef;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** Calls of {@code llvm.experimental.gc.statepoint}, at which the code generator records where values are. */
public final class Statepoint {
    /** LLVM's attribute for a function or a call that never collects. */
    public static final String LEAF = "gc-leaf-function";

    private static final String INTRINSIC = "llvm.experimental.gc.statepoint";
    private static final int CALLEE = 2;
    private static final int FIRST_ARGUMENT = 5;
    private static final int TRAILING_ARGUMENTS = 2;
    private static final List<String> CONVENTION_ATTRIBUTES = List.of(
            "zeroext", "signext", "inreg", "byval", "sret", "align", "alignstack", "nest", "swiftself", "swiftasync");

    private Statepoint() {}

    public static boolean is(CallSite call) {
        return call.callee()
                .filter(callee -> callee.name().startsWith(INTRINSIC))
                .isPresent();
    }

    /** Whether the call needs none: it is inline assembly or an intrinsic, or it or its callee is a {@link #LEAF}. */
    public static boolean neverCollects(CallSite call) {
        return call.isInlineAssembly()
                || LLVM.LLVMGetCallSiteStringAttribute(call.ref(), LLVM.LLVMAttributeFunctionIndex, LEAF, LEAF.length())
                        != null
                || call.callee()
                        .filter(callee -> callee.isIntrinsic() || callee.hasAttribute(LEAF))
                        .isPresent();
    }

    /** What the statepoint calls. */
    public static Value target(CallSite statepoint) {
        return statepoint.operand(CALLEE);
    }

    /** The operands of its bundles. */
    public static List<Value> recorded(CallSite statepoint) {
        List<Value> operands = statepoint.operands();
        int end = operands.size() - (statepoint.opcode() == Opcode.INVOKE ? 3 : 1);
        return operands.subList(statepoint.arguments().size(), end);
    }

    /**
     * Replaces a call or an invoke with a statepoint that makes it. The values are its "deopt" operands, which are
     * recorded in their order and need no relocation. Returns what has taken the place of the call's result.
     */
    public static Value replace(CallSite call, List<? extends Value> recorded) {
        if (call.opcode() == Opcode.CALL_BR || call.functionType().isVariadic() || call.hasOperandBundles()) {
            throw new IllegalArgumentException("a statepoint cannot make the call " + call.brief());
        }
        Natives natives = call.natives;
        List<LLVMValueRef> operands = recorded.stream()
                .map(value -> value.in(natives, call.function()))
                .toList();
        // The result of an invoke needs a block that nothing else leads to.
        BasicBlock returned = call.opcode() == Opcode.INVOKE ? call.function().addBlock("returned") : null;
        LLVMValueRef token = build(call, operands, returned);
        copyAttributes(call, token);

        Builder after = returned == null ? Builder.before(call) : Builder.atEnd(returned);
        Value result = natives.value(token);
        String name = call.name();
        if (!call.type().isVoid()) {
            result = after.call(intrinsic("llvm.experimental.gc.result", call.type()), List.of(result));
            call.replaceAllUsesWith(result);
        }
        if (returned != null) {
            BasicBlock normal = BasicBlock.of(natives, LLVM.LLVMGetNormalDest(call.ref()));
            after.branch(normal);
            NativeFunction.named("_ZN4llvm10BasicBlock18replacePhiUsesWithEPS0_S1_")
                    .call(normal.address(), call.block().address(), returned.address());
        }
        call.erase();
        result.setName(name);
        return result;
    }

    private static LLVMValueRef build(CallSite call, List<LLVMValueRef> recorded, @Nullable BasicBlock returned) {
        Type word = call.module().integerType(32);
        Value none = ConstantInt.of(word, 0);
        List<Value> arguments = new ArrayList<>(List.of(
                ConstantInt.of(call.module().integerType(64), 0),
                none,
                call.calledValue(),
                ConstantInt.of(word, call.arguments().size()),
                none));
        arguments.addAll(call.arguments());
        arguments.addAll(Collections.nCopies(TRAILING_ARGUMENTS, none));
        Function intrinsic = intrinsic(INTRINSIC, call.calledValue().type());
        LLVMTypeRef type = intrinsic.valueType().ref();
        LLVMBuilderRef builder = Builder.before(call).placed();
        try (Memory deopt = Natives.array(recorded);
                Memory values = Natives.array(arguments.stream().map(Value::ref).toList())) {
            LLVMOperandBundleRef bundle =
                    LLVM.LLVMCreateOperandBundle("deopt", 5, new PointerPointer<>(deopt), recorded.size());
            try (Memory bundles = Natives.array(List.of(bundle))) {
                PointerPointer<Pointer> argumentArray = new PointerPointer<>(values);
                PointerPointer<Pointer> bundleArray = new PointerPointer<>(bundles);
                return returned == null
                        ? LLVM.LLVMBuildCallWithOperandBundles(
                                builder, type, intrinsic.ref(), argumentArray, arguments.size(), bundleArray, 1, "")
                        : LLVM.LLVMBuildInvokeWithOperandBundles(
                                builder,
                                type,
                                intrinsic.ref(),
                                argumentArray,
                                arguments.size(),
                                returned.block(),
                                LLVM.LLVMGetUnwindDest(call.ref()),
                                bundleArray,
                                1,
                                "");
            } finally {
                LLVM.LLVMDisposeOperandBundle(bundle);
            }
        }
    }

    private static void copyAttributes(CallSite call, LLVMValueRef statepoint) {
        LLVM.LLVMSetInstructionCallConv(statepoint, LLVM.LLVMGetInstructionCallConv(call.ref()));
        LLVM.LLVMAddCallSiteAttribute(
                statepoint,
                CALLEE + 1,
                LLVM.LLVMCreateTypeAttribute(
                        call.natives.context(),
                        Function.keywordKind("elementtype"),
                        call.functionType().ref()));
        Optional<Function> callee = call.callee();
        for (String keyword : CONVENTION_ATTRIBUTES) {
            int kind = Function.keywordKind(keyword);
            for (int position = LLVM.LLVMGetNumArgOperands(call.ref()); position > 0; position--) {
                LLVMAttributeRef attribute = LLVM.LLVMGetCallSiteEnumAttribute(call.ref(), position, kind);
                if (attribute == null && callee.isPresent()) {
                    attribute = LLVM.LLVMGetEnumAttributeAtIndex(callee.get().ref(), position, kind);
                }
                if (attribute != null) {
                    LLVM.LLVMAddCallSiteAttribute(statepoint, FIRST_ARGUMENT + position, attribute);
                }
            }
        }
    }

    private static Function intrinsic(String name, Type overload) {
        Natives natives = overload.natives;
        try (Memory types = Natives.array(List.of(overload.ref()))) {
            int id = LLVM.LLVMLookupIntrinsicID(name, name.length());
            return (Function) natives.value(
                    LLVM.LLVMGetIntrinsicDeclaration(natives.handle(), id, new PointerPointer<>(types), 1));
        }
    }
}
