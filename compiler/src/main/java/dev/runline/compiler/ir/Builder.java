package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMBuilderRef;
import org.bytedeco.llvm.LLVM.LLVMMetadataRef;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/**
 * Inserts instructions at one place, each after the last. Operands of the wrong type, function or module are an
 * {@link IllegalArgumentException}. A method that returns a plain {@link Value} folds constant operands, and
 * may then return one of them.
 */
public final class Builder {
    private final Natives natives;
    private final BasicBlock block;
    private final @Nullable Instruction next;
    private int line;
    private int column;

    private Builder(BasicBlock block, @Nullable Instruction next) {
        this.natives = block.natives;
        this.block = block;
        this.next = next;
    }

    /** The new instructions take the source location of that one. */
    public static Builder before(Instruction instruction) {
        return new Builder(instruction.block(), instruction);
    }

    /** Before the block's first instruction, but after its phis and its landing pad, which have to come first. */
    public static Builder atStart(BasicBlock block) {
        for (Instruction instruction : block) {
            if (!instruction.opcode().leadsBlock()) {
                return before(instruction);
            }
        }
        return atEnd(block);
    }

    /** For a block that has no terminator yet. */
    public static Builder atEnd(BasicBlock block) {
        return new Builder(block, null);
    }

    /** Gives the next instructions a place in the source. It has no effect in a function without debug info. */
    public void setLocation(int line, int column) {
        if (line < 1 || column < 0) {
            throw new IllegalArgumentException("there is no line " + line + " with a column " + column);
        }
        this.line = line;
        this.column = column;
    }

    public Value binary(Opcode opcode, Value left, Value right) {
        Type scalar = left.type().scalar();
        require(opcode.isBinary(), opcode + " is not a binary operator");
        requireOperand(opcode.isFloatingPoint() ? scalar.isFloatingPoint() : scalar.isInteger(), opcode, left);
        right.requireType(left.type());
        return natives.value(LLVM.LLVMBuildBinOp(placed(), opcode.code, use(left), use(right), Memory.EMPTY));
    }

    public Value compare(Predicate predicate, Value left, Value right) {
        Type scalar = left.type().scalar();
        boolean floating = predicate.isFloatingPoint();
        requireOperand(floating ? scalar.isFloatingPoint() : scalar.isInteger() || scalar.isPointer(), predicate, left);
        right.requireType(left.type());
        return natives.value(
                floating
                        ? LLVM.LLVMBuildFCmp(placed(), predicate.code(), use(left), use(right), Memory.EMPTY)
                        : LLVM.LLVMBuildICmp(placed(), predicate.code(), use(left), use(right), Memory.EMPTY));
    }

    public Value cast(Opcode opcode, Value value, Type to) {
        require(opcode.isCast(), opcode + " is not a cast");
        to.requireSized("the result of a cast");
        value.type().requireSized("the operand of a cast");
        LLVMTypeRef type = to.in(natives);
        if (!NativeFunction.named("_ZN4llvm8CastInst11castIsValidENS_11Instruction7CastOpsEPNS_4TypeES4_")
                .test(opcode.castNumber(), value.type().in(natives).address(), type.address())) {
            throw new IllegalArgumentException(opcode + " cannot turn " + value.type() + " into " + to);
        }
        return natives.value(LLVM.LLVMBuildCast(placed(), opcode.code, use(value), type, Memory.EMPTY));
    }

    public Value select(Value condition, Value ifTrue, Value ifFalse) {
        ifTrue.type().requireSized("a choice");
        ifFalse.requireType(ifTrue.type());
        return natives.value(LLVM.LLVMBuildSelect(placed(), truth(condition), use(ifTrue), use(ifFalse), Memory.EMPTY));
    }

    public AllocaInst alloca(Type type) {
        type.requireSized("a variable");
        return (AllocaInst) natives.value(LLVM.LLVMBuildAlloca(placed(), type.in(natives), Memory.EMPTY));
    }

    public LoadInst load(Type type, Value pointer) {
        type.requireSized("a load");
        return (LoadInst)
                natives.value(LLVM.LLVMBuildLoad2(placed(), type.in(natives), address(pointer), Memory.EMPTY));
    }

    public StoreInst store(Value value, Value pointer) {
        value.type().requireSized("a stored value");
        return (StoreInst) natives.value(LLVM.LLVMBuildStore(placed(), use(value), address(pointer)));
    }

    /** The address of an element in an array of that type: a {@code getelementptr} with one index. */
    public Value element(Type type, Value pointer, Value index) {
        return element(type, pointer, index, 0);
    }

    /** As {@link #element}, with the promise that the address lies in the pointer's object, or just past it. */
    public Value elementInBounds(Type type, Value pointer, Value index) {
        return element(type, pointer, index, LLVM.LLVMGEPFlagInBounds);
    }

    /** A field of a structure, or an element of an array or a vector, that is a value and not in memory. */
    public Value extract(Value whole, int index) {
        long count = whole.type().elementCount();
        require(index >= 0 && index < count, whole.type() + " has no field or element " + index);
        LLVMValueRef position =
                ConstantInt.of(natives.module.integerType(64), index).ref();
        return natives.value(
                whole.type().isVector()
                        ? LLVM.LLVMBuildExtractElement(placed(), use(whole), position, Memory.EMPTY)
                        : LLVM.LLVMBuildExtractValue(placed(), use(whole), index, Memory.EMPTY));
    }

    /** An instruction like that one, which may be another function's, with other operands of the same types. */
    public Instruction copy(Instruction original, List<? extends Value> operands) {
        LLVMValueRef source = original.in(natives, original.function());
        List<Value> old = original.operands();
        require(old.size() == operands.size(), original.brief() + " has " + old.size() + " operands");
        for (int i = 0; i < old.size(); i++) {
            use(operands.get(i));
            operands.get(i).requireType(old.get(i).type());
        }
        LLVMBuilderRef builder = placed();
        LLVMValueRef copy = LLVM.LLVMInstructionClone(source);
        for (int i = 0; i < old.size(); i++) {
            LLVM.LLVMSetOperand(copy, i, operands.get(i).ref());
        }
        LLVM.LLVMInstructionSetDebugLoc(copy, null);
        LLVM.LLVMInsertIntoBuilder(builder, copy);
        return (Instruction) natives.value(copy);
    }

    public CallSite call(Function callee, List<? extends Value> arguments) {
        return call((FunctionType) callee.valueType(), callee, arguments);
    }

    /** Calls through a pointer to a function of that type, which has the C calling convention unless it is named. */
    public CallSite call(FunctionType type, Value callee, List<? extends Value> arguments) {
        List<Type> parameters = type.parameters();
        if (arguments.size() < parameters.size() || (arguments.size() > parameters.size() && !type.isVariadic())) {
            throw new IllegalArgumentException(
                    callee.brief() + " has " + parameters.size() + " parameters, but got " + arguments.size());
        }
        if (callee instanceof Function function && !function.valueType().equals(type)) {
            throw new IllegalArgumentException(callee.brief() + " does not have the type " + type);
        }
        List<LLVMValueRef> values = new ArrayList<>();
        for (Value argument : arguments) {
            if (values.size() < parameters.size()) {
                argument.requireType(parameters.get(values.size()));
            } else {
                argument.type().requireSized("an argument");
            }
            values.add(use(argument));
        }
        try (Memory array = Natives.array(values)) {
            CallSite call = (CallSite) natives.value(LLVM.LLVMBuildCall2(
                    placed(), type.in(natives), address(callee), new PointerPointer<>(array), values.size(), ""));
            if (callee instanceof Function function) {
                call.adoptConvention(function);
            }
            return call;
        }
    }

    public PhiNode phi(Type type) {
        type.requireSized("a phi");
        return (PhiNode) natives.value(LLVM.LLVMBuildPhi(placed(), type.in(natives), Memory.EMPTY));
    }

    public BranchInst branch(BasicBlock target) {
        return (BranchInst) natives.value(LLVM.LLVMBuildBr(placed(), LLVM.LLVMValueAsBasicBlock(use(target))));
    }

    public BranchInst branch(Value condition, BasicBlock ifTrue, BasicBlock ifFalse) {
        return (BranchInst) natives.value(LLVM.LLVMBuildCondBr(
                placed(),
                truth(condition),
                LLVM.LLVMValueAsBasicBlock(use(ifTrue)),
                LLVM.LLVMValueAsBasicBlock(use(ifFalse))));
    }

    public ReturnInst ret(Value value) {
        value.type().requireSized("a returned value");
        value.requireType(block.function().resultType());
        return (ReturnInst) natives.value(LLVM.LLVMBuildRet(placed(), use(value)));
    }

    public ReturnInst retVoid() {
        require(block.function().resultType().isVoid(), block.function().brief() + " must return a value");
        return (ReturnInst) natives.value(LLVM.LLVMBuildRetVoid(placed()));
    }

    public Instruction unreachable() {
        return (Instruction) natives.value(LLVM.LLVMBuildUnreachable(placed()));
    }

    private Value element(Type type, Value pointer, Value index, int flags) {
        type.requireSized("an element");
        requireOperand(index.type().scalar().isInteger(), Opcode.GET_ELEMENT_PTR, index);
        try (Memory indices = Natives.array(List.of(use(index)))) {
            return natives.value(LLVM.LLVMBuildGEPWithNoWrapFlags(
                    placed(), type.in(natives), address(pointer), new PointerPointer<>(indices), 1, "", flags));
        }
    }

    LLVMBuilderRef placed() {
        LLVMMetadataRef subprogram = LLVM.LLVMGetSubprogram(block.function().ref());
        LLVMBuilderRef builder = natives.builder();
        LLVMMetadataRef location = null;
        if (next == null) {
            if (LLVM.LLVMGetBasicBlockTerminator(block.block()) != null) {
                throw new IllegalStateException(
                        "nothing can follow the terminator of " + block.brief() + "; use Builder.before on it");
            }
            LLVM.LLVMPositionBuilderAtEnd(builder, block.block());
        } else {
            LLVM.LLVMPositionBuilderBefore(builder, next.ref());
            location = LLVM.LLVMInstructionGetDebugLoc(next.ref());
        }
        // The verifier wants a location on calls in a function with debug info, if only line 0.
        if (subprogram != null && (line > 0 || location == null)) {
            location = LLVM.LLVMDIBuilderCreateDebugLocation(natives.context(), line, column, subprogram, null);
        }
        LLVM.LLVMSetCurrentDebugLocation2(builder, location);
        return builder;
    }

    private LLVMValueRef use(Value value) {
        return value.in(natives, block.function());
    }

    private LLVMValueRef truth(Value condition) {
        LLVMValueRef value = use(condition);
        condition.requireType(natives.module.integerType(1));
        return value;
    }

    private LLVMValueRef address(Value pointer) {
        if (!pointer.type().isPointer()) {
            throw new IllegalArgumentException("expected a pointer, but got " + pointer.brief());
        }
        return use(pointer);
    }

    private static void requireOperand(boolean fits, Enum<?> operation, Value operand) {
        if (!fits) {
            throw new IllegalArgumentException(operation + " cannot take " + operand.brief());
        }
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
