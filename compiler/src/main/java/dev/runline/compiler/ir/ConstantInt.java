package dev.runline.compiler.ir;

import java.math.BigInteger;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** An integer constant. */
public final class ConstantInt extends Constant {
    ConstantInt(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    /** The value must fit the type, as a signed or as an unsigned number. */
    public static ConstantInt of(Type type, long value) {
        if (!type.isInteger() || BigInteger.valueOf(value).bitLength() + (value < 0 ? 1 : 0) > type.bits()) {
            throw new IllegalArgumentException(value + " is not an integer of the type " + type);
        }
        return (ConstantInt) type.natives.value(LLVM.LLVMConstInt(type.ref(), value, value < 0 ? 1 : 0));
    }

    /**
     * The value as a signed number, so that {@code i1 true} is -1.
     *
     * @throws ArithmeticException if it does not fit a long
     */
    public long value() {
        return bigValue().longValueExact();
    }

    /** The value as a signed number of any width. */
    public BigInteger bigValue() {
        if (type().scalar().bits() <= Long.SIZE) {
            return BigInteger.valueOf(LLVM.LLVMConstIntGetSExtValue(ref()));
        }
        // The C API gives only the lowest word of a wide integer.
        String text = toString();
        return new BigInteger(text.substring(text.lastIndexOf(' ') + 1).replace(")", ""));
    }
}
