package dev.runline.compiler.ir;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An instruction. The common kinds have subclasses, to which more may be added; {@link #opcode} tells them all. */
public class Instruction extends Value {
    Instruction(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    static Instruction wrap(Natives natives, LLVMValueRef ref) {
        Opcode opcode = Opcode.of(LLVM.LLVMGetInstructionOpcode(ref));
        return switch (opcode) {
            case CALL, INVOKE, CALL_BR -> new CallSite(natives, ref);
            case ALLOCA -> new AllocaInst(natives, ref);
            case LOAD -> new LoadInst(natives, ref);
            case STORE -> new StoreInst(natives, ref);
            case ICMP, FCMP -> new CmpInst(natives, ref);
            case PHI -> new PhiNode(natives, ref);
            case BR -> new BranchInst(natives, ref);
            case SWITCH -> new SwitchInst(natives, ref);
            case GET_ELEMENT_PTR -> new GetElementPtrInst(natives, ref);
            case EXTRACT_VALUE, INSERT_VALUE -> new FieldInst(natives, ref);
            case SHUFFLE_VECTOR -> new ShuffleVectorInst(natives, ref);
            case ATOMIC_RMW -> new AtomicRmwInst(natives, ref);
            case ATOMIC_CMP_XCHG -> new CmpXchgInst(natives, ref);
            case FENCE -> new FenceInst(natives, ref);
            case RET -> new ReturnInst(natives, ref);
            default -> {
                if (opcode.isBinary()) {
                    yield new BinaryOperator(natives, ref);
                }
                yield opcode.isCast() ? new CastInst(natives, ref) : new Instruction(natives, ref);
            }
        };
    }

    public final Opcode opcode() {
        return Opcode.of(LLVM.LLVMGetInstructionOpcode(ref()));
    }

    public final BasicBlock block() {
        return BasicBlock.of(natives, LLVM.LLVMGetInstructionParent(ref()));
    }

    public final Function function() {
        return block().function();
    }

    /** The source line, or 0 without debug info. */
    public final int line() {
        return LLVM.LLVMGetDebugLocLine(ref());
    }

    public final List<Value> operands() {
        return IntStream.range(0, LLVM.LLVMGetNumOperands(ref()))
                .mapToObj(index -> natives.value(LLVM.LLVMGetOperand(ref(), index)))
                .toList();
    }

    public final Value operand(int index) {
        return natives.value(LLVM.LLVMGetOperand(ref(), checked(index)));
    }

    /** The value must have the type of the one that it replaces. A call takes a new callee's calling convention. */
    public final void setOperand(int index, Value value) {
        LLVMValueRef operand = value.in(natives, function());
        value.requireType(operand(index).type());
        prepareOperand(index, value);
        LLVM.LLVMSetOperand(ref(), index, operand);
    }

    /** Gives this instruction's uses to the value, and erases it. */
    public final void replaceWith(Value value) {
        if (equals(value)
                || (value instanceof Instruction user && user.operands().contains(this))) {
            throw new IllegalArgumentException("cannot replace " + brief() + " with a value that needs it");
        }
        replaceAllUsesWith(value);
        erase();
    }

    /**
     * Removes the instruction from its block.
     *
     * @throws IllegalStateException if another instruction uses it
     */
    public final void erase() {
        for (Value user : users()) {
            if (!equals(user)) {
                throw new IllegalStateException("cannot erase " + brief() + ", which is used by " + user.brief());
            }
        }
        if (isUsed()) {
            replaceAllUsesWith(Constant.poison(type()));
        }
        natives.forgetMetadata();
        LLVM.LLVMInstructionEraseFromParent(ref());
        natives.forget(this);
    }

    @Override
    final Function scope() {
        return function();
    }

    /** Throws for an operand of the right type that is wrong all the same, where the verifier would not notice. */
    void prepareOperand(int index, Value value) {
        if (opcode() == Opcode.LANDING_PAD && !(value instanceof Constant)) {
            throw new IllegalArgumentException("a landing pad's clause must be a constant, not " + value.brief());
        }
    }

    private int checked(int index) {
        return Objects.checkIndex(index, LLVM.LLVMGetNumOperands(ref()));
    }
}
