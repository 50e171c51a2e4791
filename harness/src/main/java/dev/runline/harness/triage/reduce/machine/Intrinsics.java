package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrType;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** LLVM's intrinsics that compute a value from values. */
final class Intrinsics {
    private static final Map<String, DoubleUnaryOperator> REAL =
            Map.of("fabs", Math::abs, "sqrt", Math::sqrt, "floor", Math::floor, "ceil", Math::ceil, "rint", Math::rint);

    private Intrinsics() {}

    /** What {@code name}, as in {@code smax.i32}, does to each lane; null if that is not known. */
    static Arithmetic.@Nullable Scalar scalar(String name, IrType type, IrType result) {
        String[] words = name.split("\\.", 0);
        String word = words[0];
        int bits = type.bits();
        boolean signed = word.startsWith("s");
        Function<Object, BigInteger> number = value -> signed ? Values.signed(value, bits) : Values.unsigned(value);
        Function<Object[], BigInteger> exact =
                in -> Arithmetic.exactly(word.substring(1), number.apply(in[0]), number.apply(in[1]));
        if (name.matches("[su](add|sub|mul)\\.with\\.overflow\\.i\\d+")) {
            return in -> new Object[] {
                Values.of(exact.apply(in), bits), Values.of(!Arithmetic.fits(exact.apply(in), bits, signed))
            };
        } else if (name.matches("[su](add|sub)\\.sat\\..*")) {
            BigInteger end = BigInteger.ONE.shiftLeft(signed ? bits - 1 : bits);
            return in -> Values.of(
                    exact.apply(in).min(end.subtract(BigInteger.ONE)).max(signed ? end.negate() : BigInteger.ZERO),
                    bits);
        } else if (REAL.containsKey(word)) {
            DoubleUnaryOperator operator = REAL.get(word);
            return in -> Arithmetic.number(operator.applyAsDouble(Values.real(in[0], type)), type);
        }
        return switch (word) {
            case "expect", "threadlocal" -> in -> in[0];
            case "smax", "smin", "umax", "umin" -> in -> Values.of(exact.apply(in), bits);
            case "scmp", "ucmp" -> in -> Values.cut(number.apply(in[0]).compareTo(number.apply(in[1])), result.bits());
            case "abs" ->
                in -> {
                    BigInteger size = Values.signed(in[0], bits).abs();
                    return size.bitLength() == bits && in[1].equals(1L) ? Values.POISON : Values.of(size, bits);
                };
            case "ctpop" ->
                in -> Values.of(BigInteger.valueOf(Values.unsigned(in[0]).bitCount()), bits);
            case "ctlz", "cttz" ->
                in -> {
                    BigInteger value = Values.unsigned(in[0]);
                    int count = word.equals("cttz") && value.signum() != 0
                            ? value.getLowestSetBit()
                            : bits - value.bitLength();
                    return count == bits && in[1].equals(1L)
                            ? Values.POISON
                            : Values.of(BigInteger.valueOf(count), bits);
                };
            case "bswap" -> bits > 64 ? null : in -> Long.reverseBytes((Long) in[0]) >>> (64 - bits);
            case "bitreverse" -> bits > 64 ? null : in -> Long.reverse((Long) in[0]) >>> (64 - bits);
            case "fshl", "fshr" ->
                in -> {
                    int by =
                            Values.unsigned(in[2]).mod(BigInteger.valueOf(bits)).intValue();
                    BigInteger both = Values.unsigned(in[0]).shiftLeft(bits).or(Values.unsigned(in[1]));
                    return Values.of(both.shiftRight(word.equals("fshl") ? bits - by : by), bits);
                };
            case "fmuladd" ->
                in -> {
                    Object product = Arithmetic.number(Values.real(in[0], type) * Values.real(in[1], type), type);
                    return Arithmetic.number(Values.real(product, type) + Values.real(in[2], type), type);
                };
            default -> null;
        };
    }

    /** {@code operation} is as in {@code add} or {@code smax}. */
    static Object reduce(String operation, Object[] lanes, int bits) {
        if (Values.hasPoison(lanes)) {
            return Values.POISON;
        }
        boolean extreme = operation.matches("[su](max|min)");
        BigInteger result = Stream.of(lanes)
                .map(lane -> extreme && operation.startsWith("s") ? Values.signed(lane, bits) : Values.unsigned(lane))
                .reduce((a, b) -> Arithmetic.exactly(extreme ? operation.substring(1) : operation, a, b))
                .orElseThrow();
        return Values.of(result, bits);
    }
}
