package dev.runline.compiler.ir;

import java.math.BigInteger;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A floating-point constant. */
public final class ConstantFP extends Constant {
    ConstantFP(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The value is rounded to the type. */
    public static ConstantFP of(Type type, double value) {
        if (!type.isFloatingPoint()) {
            throw new IllegalArgumentException(type + " is not a floating-point type");
        }
        return (ConstantFP) type.natives.value(LLVM.LLVMConstReal(type.ref(), value));
    }

    /** The nearest double. */
    public double value() {
        return LLVM.LLVMConstRealGetDouble(ref(), new int[1]);
    }

    /** The exact encoding as an unsigned number, which also tells one NaN from another. */
    public BigInteger bits() {
        int width = (int) natives.module.dataLayout().bitsOf(type());
        Constant number = ConstantExpr.cast(Opcode.BIT_CAST, this, natives.module.integerType(width));
        if (!(number instanceof ConstantInt integer)) {
            throw new IllegalStateException("the encoding of " + brief() + " depends on the target");
        }
        return integer.bigValue().mod(BigInteger.ONE.shiftLeft(width));
    }
}
