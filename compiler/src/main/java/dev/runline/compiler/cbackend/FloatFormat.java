package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Type;
import java.math.BigInteger;

/** The floating-point types that C has on x86-64. */
enum FloatFormat {
    HALF("f16", "f16", 5, 10),
    FLOAT("float", "f", 8, 23),
    DOUBLE("double", "", 11, 52),
    X86_FP80("f80", "l", 15, 63),
    FP128("f128", "f128", 15, 112);

    final String typeName;

    /** What follows the name of a built-in function. */
    final String suffix;

    private final int exponentBits;
    private final int fractionBits;

    FloatFormat(String typeName, String suffix, int exponentBits, int fractionBits) {
        this.typeName = typeName;
        this.suffix = suffix;
        this.exponentBits = exponentBits;
        this.fractionBits = fractionBits;
    }

    static FloatFormat of(Type type) {
        String name = type.toString();
        for (FloatFormat format : values()) {
            if (format.name().equalsIgnoreCase(name)) {
                return format;
            }
        }
        throw new UntranslatableException("the type " + name);
    }

    int bits() {
        return 1 + exponentBits + exponentShift();
    }

    /** The encoding of the positive number with that biased exponent and a fraction of zero. */
    private BigInteger power(int exponent) {
        BigInteger encoding = BigInteger.valueOf(exponent).shiftLeft(exponentShift());
        return this == X86_FP80 && exponent != 0 ? encoding.setBit(fractionBits) : encoding;
    }

    BigInteger smallestNormal() {
        return power(1);
    }

    BigInteger infinity() {
        return power((1 << exponentBits) - 1);
    }

    BigInteger quietNan() {
        return infinity().setBit(fractionBits - 1);
    }

    /** A constant expression with exactly this encoding. */
    String literal(BigInteger encoding) {
        String sign = encoding.testBit(bits() - 1) ? "-" : "";
        BigInteger magnitude = encoding.clearBit(bits() - 1);
        int exponent = magnitude.shiftRight(exponentShift()).intValue();
        BigInteger fraction = magnitude.mod(BigInteger.ONE.shiftLeft(fractionBits));
        if (!power(exponent).add(fraction).equals(magnitude)) {
            throw new UntranslatableException("an x86_fp80 constant that is not in normal form");
        }
        if (magnitude.equals(infinity())) {
            return sign + "__builtin_inf" + suffix + "()";
        }
        if (magnitude.compareTo(infinity()) > 0) {
            return sign + (fraction.testBit(fractionBits - 1) ? "__builtin_nan" : "__builtin_nans") + suffix + "(\"0x"
                    + fraction.clearBit(fractionBits - 1).toString(16) + "\")";
        }
        BigInteger significand = exponent == 0 ? fraction : fraction.setBit(fractionBits);
        int zeros = Math.max(significand.getLowestSetBit(), 0);
        int scale = Math.max(exponent, 1) - ((1 << (exponentBits - 1)) - 1) - fractionBits + zeros;
        String exact = magnitude.signum() == 0
                ? "0.0"
                : "0x" + significand.shiftRight(zeros).toString(16) + "p" + scale;
        return sign
                + switch (this) {
                    case HALF -> "(f16)" + exact;
                    case FLOAT -> Float.intBitsToFloat(magnitude.intValue()) + "f";
                    case DOUBLE -> Double.toString(Double.longBitsToDouble(magnitude.longValue()));
                    case X86_FP80 -> exact + "L";
                    case FP128 -> exact + "Q";
                };
    }

    /** Only the x87 stores the leading one. */
    private int exponentShift() {
        return this == X86_FP80 ? fractionBits + 1 : fractionBits;
    }
}
