package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * A scalar is its bits: a {@code Long} without a sign, or beyond 64 bits a {@code BigInteger}. A vector or an aggregate is
 * an {@code Object[]}. {@link #POISON} also stands for {@code undef} and for what was never written.
 */
final class Values {
    static final Object POISON = new Object();

    private Values() {}

    static Object of(BigInteger number, int bits) {
        return bits <= 64 ? (Object) cut(number.longValue(), bits) : number.mod(BigInteger.ONE.shiftLeft(bits));
    }

    static Object of(boolean truth) {
        return truth ? 1L : 0L;
    }

    static Object of(double number, IrType type) {
        return isFloat(type)
                ? Integer.toUnsignedLong(Float.floatToRawIntBits((float) number))
                : Double.doubleToRawLongBits(number);
    }

    static long cut(long value, int bits) {
        return value & (-1L >>> (64 - bits));
    }

    static long extend(long value, int bits) {
        return value << (64 - bits) >> (64 - bits);
    }

    /** For a use that poison makes undefined. */
    static long defined(Object value) {
        if (value == POISON) {
            throw new UndefinedBehaviour("depends on a value that is poison or was never set");
        }
        return ((Number) value).longValue();
    }

    static BigInteger unsigned(Object value) {
        return value instanceof Long small
                ? BigInteger.valueOf(small).add(small < 0 ? BigInteger.ONE.shiftLeft(64) : BigInteger.ZERO)
                : (BigInteger) value;
    }

    static BigInteger signed(Object value, int bits) {
        BigInteger number = unsigned(value);
        return number.testBit(bits - 1) ? number.subtract(BigInteger.ONE.shiftLeft(bits)) : number;
    }

    static double real(Object value, IrType type) {
        return isFloat(type) ? Float.intBitsToFloat((int) defined(value)) : Double.longBitsToDouble(defined(value));
    }

    private static boolean isFloat(IrType type) {
        if (type.bits() != 32 && type.bits() != 64) {
            throw new UnknownIrException("arithmetic on " + type.text());
        }
        return type.bits() == 32;
    }

    static Object zero(IrType type) {
        return filled(type, scalar -> of(BigInteger.ZERO, scalar.bits()));
    }

    static Object filled(IrType type, Function<IrType, Object> scalar) {
        return type.isScalar() ? scalar.apply(type) : members(type.count(), i -> filled(type.member(i), scalar));
    }

    static Object[] members(int count, IntFunction<Object> member) {
        var members = new Object[count];
        Arrays.setAll(members, member);
        return members;
    }

    static boolean hasPoison(Object value) {
        return value == POISON
                || (value instanceof Object[] members && Stream.of(members).anyMatch(Values::hasPoison));
    }

    /** As a constant in IR. {@code address} spells a pointer, or gives nothing if it cannot. */
    static Optional<String> text(Object value, IrType type, Function<Long, Optional<String>> address) {
        if (value == POISON) {
            return Optional.of(type.zero());
        } else if (value instanceof Object[] members) {
            var text = switch (type.kind()) {
                case VECTOR -> new StringJoiner(", ", "<", ">");
                case ARRAY -> new StringJoiner(", ", "[", "]");
                case PACKED -> new StringJoiner(", ", "<{ ", " }>");
                default -> new StringJoiner(", ", "{ ", " }");
            };
            for (int i = 0; i < members.length; i++) {
                Optional<String> member = text(members[i], type.member(i), address);
                if (member.isEmpty()) {
                    return member;
                }
                text.add(type.member(i).text() + " " + member.get());
            }
            return Optional.of(text.toString());
        } else if (unsigned(value).signum() == 0) {
            return Optional.of(type.zero());
        } else if (type.kind() == IrType.Kind.FLOATING) {
            return type.bits() == 32 || type.bits() == 64
                    ? Optional.of("0x%016X".formatted(Double.doubleToRawLongBits(real(value, type))))
                    : Optional.empty();
        } else if (type.kind() == IrType.Kind.POINTER) {
            return address.apply((Long) value);
        }
        return (type.bits() == 64 ? address.apply((Long) value) : Optional.<String>empty())
                .map(pointer -> "ptrtoint (ptr " + pointer + " to i64)")
                .or(() -> Optional.of(
                        type.bits() == 1 ? "true" : signed(value, type.bits()).toString()));
    }
}
