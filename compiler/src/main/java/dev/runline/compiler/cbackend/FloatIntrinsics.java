package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Integers.select;
import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The intrinsics on floating-point scalars. */
final class FloatIntrinsics {
    /** Those that are the maths library's functions of the same name. */
    private static final Set<String> LIBRARY =
            Set.of(("acos asin atan atan2 ceil copysign cos cosh exp exp10 exp2 fabs floor"
                            + " ldexp llrint llround log log10 log2 lrint lround nearbyint pow powi rint round roundeven sin sinh tan tanh trunc")
                    .split(" "));

    private final Operators operators;
    private final Integers integers;
    private final Floats floats;

    FloatIntrinsics(Operators operators) {
        this.operators = operators;
        this.integers = operators.integers;
        this.floats = operators.floats;
    }

    /** Null if the name, such as "sqrt", is none of them, or if C lacks it for these types. */
    @Nullable
    Term apply(String name, Type result, List<Term> arguments) {
        Term a = arguments.get(0);
        Term b = arguments.get(Math.min(1, arguments.size() - 1));
        FloatFormat format = operators.types.format(a.type());
        if (LIBRARY.contains(name)) {
            boolean fits = (!b.type().isInteger() || b.bits() == 32)
                    && !ValueTypes.isWide(result)
                    && !(name.equals("powi") && format == FloatFormat.FP128);
            return fits ? floats.library(name, result, arguments) : null;
        }
        return switch (name) {
            // C's would set errno. The NaN is the one that x86 gives.
            case "sqrt" ->
                select(
                        floats.compare(Predicate.FOLT, a, operators.zero(result)),
                        floats.literal(result, format.quietNan().setBit(format.bits() - 1)),
                        floats.library(name, result, arguments));
            // In single precision the sum would be rounded twice.
            case "fma" -> format == FloatFormat.HALF ? null : floats.library(name, result, arguments);
            case "fmuladd" -> floats.binary(Opcode.FADD, floats.binary(Opcode.FMUL, a, b), arguments.get(2));
            case "minnum" -> floats.library("fmin", result, arguments);
            case "maxnum" -> floats.library("fmax", result, arguments);
            case "minimum" -> extreme(Predicate.FOLT, a, b);
            case "maximum" -> extreme(Predicate.FOGT, a, b);
            case "fptosi.sat", "fptoui.sat" -> saturate(a, result, name.equals("fptosi.sat"));
            case "is.fpclass" -> isOfClass(a, requireNonNull(b.number()).intValue());
            case "arithmetic.fence" -> a;
            default -> null;
        };
    }

    /** A NaN wins, and -0 is less than 0. */
    private Term extreme(Predicate better, Term a, Term b) {
        Term negative = integers.isNegative(bits(a));
        Term ofEquals = better == Predicate.FOLT ? select(negative, a, b) : select(negative, b, a);
        return select(
                floats.compare(Predicate.FUNO, a, b),
                floats.binary(Opcode.FADD, a, b),
                select(floats.compare(Predicate.FOEQ, a, b), ofEquals, select(floats.compare(better, a, b), a, b)));
    }

    private Term saturate(Term value, Type to, boolean signed) {
        Term limit = value.with("0x1p" + (to.bits() - (signed ? 1 : 0)));
        Term inRange = select(
                floats.compare(Predicate.FOGE, value, limit),
                signed ? integers.largestSigned(to) : integers.literal(to, -1),
                floats.toInteger(value, to, signed));
        Term low = floats.compare(Predicate.FOLT, value, value.with(signed ? "-" + limit : "0"));
        return select(
                floats.compare(Predicate.FUNO, value, value),
                operators.zero(to),
                select(low, signed ? integers.signBit(to) : operators.zero(to), inRange));
    }

    /** The mask's bits are the two kinds of NaN, and then the other classes in order from -infinity to infinity. */
    private Term isOfClass(Term value, int mask) {
        FloatFormat format = operators.types.format(value.type());
        Term bits = bits(value);
        Term magnitude = integers.binary(Opcode.AND, bits, integers.largestSigned(bits.type()));
        Term negative = integers.isNegative(bits);
        // Each class of magnitudes by where it ends, with its bit for a positive and for a negative sign.
        List<BigInteger> ends = List.of(
                BigInteger.ONE,
                format.smallestNormal(),
                format.infinity(),
                format.infinity().setBit(0),
                format.quietNan());
        Term found = integers.literal(negative.type(), mask >> 1);
        for (int i = ends.size() - 1; i >= 0; i--) {
            Term ifPositive = integers.literal(negative.type(), i == 4 ? mask : mask >> (6 + i));
            Term ifNegative = integers.literal(negative.type(), i == 4 ? mask : mask >> (5 - i));
            Term inClass = ifPositive.equals(ifNegative) ? ifPositive : select(negative, ifNegative, ifPositive);
            if (!inClass.text().equals(found.text())) {
                found = select(
                        integers.compare(Predicate.ULT, magnitude, integers.literal(bits.type(), ends.get(i))),
                        inClass,
                        found);
            }
        }
        return found;
    }

    private Term bits(Term value) {
        return operators.bitcast(value, operators.bitsOf(value.type()));
    }
}
