package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The instructions that compute a scalar from scalars, with the poison that their flags call for. */
final class Arithmetic {
    /** Gets no poison. */
    interface Scalar {
        Object apply(Object[] operands);
    }

    private Arithmetic() {}

    /** {@code exact} is false where poison does not matter and speed does. */
    static Scalar of(IrOperation operation, boolean exact) {
        String opcode = operation.opcode();
        Set<String> flags = operation.flags();
        IrType from = operation.operands().get(0).type().lane();
        IrType to = operation.type().lane();
        int bits = from.bits();
        Scalar quick = exact || bits > 64 || to.bits() > 64 ? null : quick(opcode, bits, to.bits());
        return quick != null
                ? quick
                : switch (opcode) {
                    case "icmp" -> comparison(flags, from, exact);
                    case "fcmp" -> realComparison(flags, from);
                    case "fneg" -> in -> Values.of(Values.unsigned(in[0]).flipBit(bits - 1), bits);
                    case "fadd" -> real(from, Double::sum);
                    case "fsub" -> real(from, (a, b) -> a - b);
                    case "fmul" -> real(from, (a, b) -> a * b);
                    case "fdiv" -> real(from, (a, b) -> a / b);
                    case "frem" -> real(from, (a, b) -> a % b);
                    default ->
                        operation.operands().size() == 1
                                ? in -> cast(opcode, flags, in[0], from, to)
                                : in -> binary(opcode, flags, in[0], in[1], bits);
                };
    }

    private static @Nullable Scalar quick(String opcode, int bits, int toBits) {
        return switch (opcode) {
            case "add" -> in -> Values.cut((Long) in[0] + (Long) in[1], bits);
            case "sub" -> in -> Values.cut((Long) in[0] - (Long) in[1], bits);
            case "mul" -> in -> Values.cut((Long) in[0] * (Long) in[1], bits);
            case "and" -> in -> (Long) in[0] & (Long) in[1];
            case "or" -> in -> (Long) in[0] | (Long) in[1];
            case "xor" -> in -> (Long) in[0] ^ (Long) in[1];
            case "shl" -> in -> Values.cut((Long) in[0] << (Long) in[1], bits);
            case "lshr" -> in -> (Long) in[0] >>> (Long) in[1];
            case "ashr" -> in -> Values.cut(Values.extend((Long) in[0], bits) >> (Long) in[1], bits);
            case "udiv" -> in -> Long.divideUnsigned((Long) in[0], (Long) in[1]);
            case "urem" -> in -> Long.remainderUnsigned((Long) in[0], (Long) in[1]);
            case "sdiv" ->
                in -> Values.cut(Values.extend((Long) in[0], bits) / Values.extend((Long) in[1], bits), bits);
            case "srem" ->
                in -> Values.cut(Values.extend((Long) in[0], bits) % Values.extend((Long) in[1], bits), bits);
            case "sext" -> in -> Values.cut(Values.extend((Long) in[0], bits), toBits);
            case "zext", "trunc", "ptrtoint", "inttoptr" -> in -> Values.cut((Long) in[0], toBits);
            default -> null;
        };
    }

    /** The sign and payload of a NaN are the compiler's choice, so a test must not look at one. */
    private static Scalar real(IrType type, DoubleBinaryOperator operator) {
        return in -> number(operator.applyAsDouble(Values.real(in[0], type), Values.real(in[1], type)), type);
    }

    static Object number(double result, IrType type) {
        if (Double.isNaN(result)) {
            throw new UnknownIrException("a result that is not a number");
        }
        return Values.of(result, type);
    }

    static Object binary(String opcode, Set<String> flags, Object left, Object right, int bits) {
        BigInteger a = Values.unsigned(left);
        BigInteger b = Values.unsigned(right);
        BigInteger signedA = Values.signed(left, bits);
        BigInteger signedB = Values.signed(right, bits);
        boolean shifts = opcode.contains("sh");
        boolean divides = opcode.endsWith("div") || opcode.endsWith("rem");
        if (shifts && b.compareTo(BigInteger.valueOf(bits)) >= 0) {
            return Values.POISON;
        } else if (divides && b.signum() == 0) {
            throw new UndefinedBehaviour("divides by zero");
        } else if (divides && opcode.startsWith("s") && signedA.divide(signedB).bitLength() >= bits) {
            throw new UndefinedBehaviour("overflows in a division");
        }
        boolean signed = opcode.equals("ashr") || (divides && opcode.startsWith("s"));
        BigInteger result = signed ? exactly(opcode, signedA, shifts ? b : signedB) : exactly(opcode, a, b);
        boolean poison = (flags.contains("nuw") && !fits(result, bits, false))
                || (flags.contains("nsw") && !fits(exactly(opcode, signedA, shifts ? b : signedB), bits, true))
                || (flags.contains("disjoint") && a.and(b).signum() != 0)
                || (flags.contains("exact")
                        && !exactly(shifts ? "shl" : "mul", result, signed && !shifts ? signedB : b)
                                .equals(signed ? signedA : a));
        return poison ? Values.POISON : Values.of(result, bits);
    }

    static BigInteger exactly(String opcode, BigInteger a, BigInteger b) {
        return switch (opcode) {
            case "add" -> a.add(b);
            case "sub" -> a.subtract(b);
            case "mul" -> a.multiply(b);
            case "udiv", "sdiv" -> a.divide(b);
            case "urem", "srem" -> a.remainder(b);
            case "shl" -> a.shiftLeft(b.intValue());
            case "lshr", "ashr" -> a.shiftRight(b.intValue());
            case "and" -> a.and(b);
            case "or" -> a.or(b);
            case "xor" -> a.xor(b);
            case "max" -> a.max(b);
            case "min" -> a.min(b);
            default -> throw new UnknownIrException("the operation " + opcode);
        };
    }

    static boolean fits(BigInteger number, int bits, boolean signed) {
        return signed ? number.bitLength() < bits : number.signum() >= 0 && number.bitLength() <= bits;
    }

    private static Object cast(String opcode, Set<String> flags, Object value, IrType from, IrType to) {
        BigInteger unsigned = Values.unsigned(value);
        BigInteger signed = Values.signed(value, from.bits());
        if ((flags.contains("nneg") && signed.signum() < 0)
                || (flags.contains("nuw") && !fits(unsigned, to.bits(), false))
                || (flags.contains("nsw") && !fits(signed, to.bits(), true))) {
            return Values.POISON;
        }
        return switch (opcode) {
            case "fpext", "fptrunc" -> number(Values.real(value, from), to);
            case "sitofp", "uitofp" -> {
                BigInteger whole = opcode.startsWith("s") ? signed : unsigned;
                yield Values.of(to.bits() == 32 ? whole.floatValue() : whole.doubleValue(), to);
            }
            case "fptosi", "fptoui" -> {
                double real = Values.real(value, from);
                BigInteger whole = Double.isFinite(real) ? new BigDecimal(real).toBigInteger() : null;
                yield whole != null && fits(whole, to.bits(), opcode.equals("fptosi"))
                        ? Values.of(whole, to.bits())
                        : Values.POISON;
            }
            default -> Values.of(opcode.equals("sext") ? signed : unsigned, to.bits());
        };
    }

    private static Scalar comparison(Set<String> flags, IrType type, boolean exact) {
        String predicate = predicate(flags, "eq|ne|[us][lg][te]");
        boolean signed = predicate.startsWith("s");
        boolean ordered = predicate.length() == 3;
        boolean sameSign = exact && flags.contains("samesign");
        int bits = type.bits();
        IntPredicate holds = holds(predicate.substring(predicate.length() - 2));
        return in -> {
            if (sameSign
                    && Values.unsigned(in[0]).testBit(bits - 1)
                            != Values.unsigned(in[1]).testBit(bits - 1)) {
                return Values.POISON;
            } else if (!(in[0] instanceof Long a && in[1] instanceof Long b)) {
                return Values.of(holds.test(
                        signed
                                ? Values.signed(in[0], bits).compareTo(Values.signed(in[1], bits))
                                : Values.unsigned(in[0]).compareTo(Values.unsigned(in[1]))));
            } else if (exact && ordered && Memory.areUnrelated(a, b)) {
                throw new UnknownIrException("the order of two objects in memory");
            } else {
                return Values.of(holds.test(
                        signed
                                ? Long.compare(Values.extend(a, bits), Values.extend(b, bits))
                                : Long.compareUnsigned(a, b)));
            }
        };
    }

    private static Scalar realComparison(Set<String> flags, IrType type) {
        String predicate = predicate(flags, "[ou](eq|ne|[lg][te])|ord|uno|true|false");
        boolean ifUnordered = predicate.startsWith("u") || predicate.equals("true");
        IntPredicate holds = predicate.matches("ord|true|uno|false")
                ? order -> predicate.equals("ord") || predicate.equals("true")
                : holds(predicate.substring(1));
        return in -> {
            double a = Values.real(in[0], type);
            double b = Values.real(in[1], type);
            return Values.of(
                    (Double.isNaN(a) || Double.isNaN(b)) ? ifUnordered : holds.test(a < b ? -1 : a > b ? 1 : 0));
        };
    }

    private static String predicate(Set<String> flags, String pattern) {
        return flags.stream()
                .filter(flag -> flag.matches(pattern))
                .findFirst()
                .orElseThrow(() -> new UnknownIrException("the comparison " + flags));
    }

    private static IntPredicate holds(String relation) {
        return switch (relation) {
            case "eq" -> order -> order == 0;
            case "ne" -> order -> order != 0;
            case "lt" -> order -> order < 0;
            case "le" -> order -> order <= 0;
            case "gt" -> order -> order > 0;
            default -> order -> order >= 0;
        };
    }
}
