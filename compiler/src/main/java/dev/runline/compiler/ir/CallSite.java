package dev.runline.compiler.ir;

import java.util.List;
import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A {@code call}, {@code invoke} or {@code callbr}. Its arguments are its first operands. */
public final class CallSite extends Instruction {
    CallSite(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The function that is called; empty for a call through a pointer or an alias, and for inline assembly. */
    public Optional<Function> callee() {
        return calledValue() instanceof Function function ? Optional.of(function) : Optional.empty();
    }

    public Value calledValue() {
        return natives.value(LLVM.LLVMGetCalledValue(ref()));
    }

    /** The type that the call takes its callee to have. */
    public FunctionType functionType() {
        return (FunctionType) natives.type(LLVM.LLVMGetCalledFunctionType(ref()));
    }

    public boolean isInlineAssembly() {
        return LLVM.LLVMIsAInlineAsm(calledValue().ref()) != null;
    }

    public boolean isMustTail() {
        return opcode() == Opcode.CALL && LLVM.LLVMGetTailCallKind(ref()) == LLVM.LLVMTailCallKindMustTail;
    }

    public boolean hasOperandBundles() {
        return LLVM.LLVMGetNumOperandBundles(ref()) != 0;
    }

    public List<Value> arguments() {
        return operands().subList(0, LLVM.LLVMGetNumArgOperands(ref()));
    }

    @Override
    void prepareOperand(int index, Value value) {
        if (index == LLVM.LLVMGetNumOperands(ref()) - 1 && value instanceof Function callee) {
            requireSuits(callee);
            adoptConvention(callee);
        }
    }

    /** The verifier accepts a call of the wrong type, which the optimizer then takes for unreachable. */
    void requireSuits(Function callee) {
        Type expected = functionType();
        Type found = callee.valueType();
        if (!found.equals(expected)) {
            throw new IllegalArgumentException(brief() + " needs a function of the type " + expected + ", but "
                    + callee.brief() + " has " + found);
        }
    }

    /** A call in another calling convention than its callee's is undefined, though valid. */
    void adoptConvention(Function callee) {
        LLVM.LLVMSetInstructionCallConv(ref(), LLVM.LLVMGetFunctionCallConv(callee.ref()));
    }
}
