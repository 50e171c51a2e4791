package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.NativeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/**
 * An operation on addresses that only the linker can finish. The methods that make one return a plain {@link Constant},
 * since LLVM folds what it can.
 */
public final class ConstantExpr extends Constant {
    ConstantExpr(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /**
     * A {@code getelementptr}: the first index counts whole objects of that type from the pointer, and each further one
     * picks a field or an element.
     */
    public static Constant element(Type type, Constant pointer, long... indices) {
        Natives natives = pointer.natives;
        type.requireSized("an element");
        if (!pointer.type().isPointer()) {
            throw new IllegalArgumentException("expected a pointer, but got " + pointer.brief());
        }
        List<LLVMValueRef> operands = new ArrayList<>();
        Type outer = ArrayType.of(type, 0);
        for (long index : indices) {
            boolean field = outer instanceof StructType;
            long count = outer.elementCount();
            if (field && (index < 0 || index >= count)) {
                throw new IllegalArgumentException(outer + " has no field " + index);
            }
            operands.add(ConstantInt.of(natives.module.integerType(field ? 32 : 64), index)
                    .ref());
            outer = outer.elementAt((int) index);
        }
        try (Memory array = Natives.array(operands)) {
            return (Constant) natives.value(
                    LLVM.LLVMConstGEP2(type.in(natives), pointer.ref(), new PointerPointer<>(array), operands.size()));
        }
    }

    /** LLVM has constant forms of TRUNC, PTR_TO_INT, INT_TO_PTR, BIT_CAST and ADDR_SPACE_CAST. */
    public static Constant cast(Opcode opcode, Constant value, Type to) {
        LLVMTypeRef type = to.in(value.natives);
        to.requireSized("the result of a cast");
        if (!opcode.isCast()
                || !NativeFunction.named("_ZN4llvm8CastInst11castIsValidENS_11Instruction7CastOpsEPNS_4TypeES4_")
                        .test(opcode.castNumber(), value.type().ref().address(), type.address())) {
            throw new IllegalArgumentException(opcode + " cannot turn " + value.type() + " into " + to);
        }
        LLVMValueRef source = value.ref();
        return (Constant) value.natives.value(
                switch (opcode) {
                    case TRUNC -> LLVM.LLVMConstTrunc(source, type);
                    case PTR_TO_INT -> LLVM.LLVMConstPtrToInt(source, type);
                    case INT_TO_PTR -> LLVM.LLVMConstIntToPtr(source, type);
                    case BIT_CAST -> LLVM.LLVMConstBitCast(source, type);
                    case ADDR_SPACE_CAST -> LLVM.LLVMConstAddrSpaceCast(source, type);
                    default -> throw noConstantForm(opcode);
                });
    }

    /** LLVM has constant forms of ADD, SUB and XOR. */
    public static Constant binary(Opcode opcode, Constant left, Constant right) {
        LLVMValueRef second = right.in(left.natives, null);
        right.requireType(left.type());
        if (!left.type().scalar().isInteger()) {
            throw new IllegalArgumentException(opcode + " cannot take " + left.brief());
        }
        return (Constant) left.natives.value(
                switch (opcode) {
                    case ADD -> LLVM.LLVMConstAdd(left.ref(), second);
                    case SUB -> LLVM.LLVMConstSub(left.ref(), second);
                    case XOR -> LLVM.LLVMConstXor(left.ref(), second);
                    default -> throw noConstantForm(opcode);
                });
    }

    public Opcode opcode() {
        return Opcode.of(LLVM.LLVMGetConstOpcode(ref()));
    }

    /** In the order of the instruction with the same opcode. */
    public List<Constant> operands() {
        return IntStream.range(0, LLVM.LLVMGetNumOperands(ref()))
                .mapToObj(index -> (Constant) natives.value(LLVM.LLVMGetOperand(ref(), index)))
                .toList();
    }

    /** The type whose objects the first index of a {@code getelementptr} counts. */
    public Type sourceType() {
        if (opcode() != Opcode.GET_ELEMENT_PTR) {
            throw new IllegalStateException(brief() + " is not a getelementptr");
        }
        return natives.type(LLVM.LLVMGetGEPSourceElementType(ref()));
    }

    private static IllegalArgumentException noConstantForm(Opcode opcode) {
        return new IllegalArgumentException("there is no constant expression " + opcode + "; use a Builder");
    }
}
