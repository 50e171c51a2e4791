package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Integers.select;
import static dev.runline.compiler.ir.Opcode.ADD;
import static dev.runline.compiler.ir.Opcode.AND;
import static dev.runline.compiler.ir.Opcode.ASHR;
import static dev.runline.compiler.ir.Opcode.LSHR;
import static dev.runline.compiler.ir.Opcode.MUL;
import static dev.runline.compiler.ir.Opcode.OR;
import static dev.runline.compiler.ir.Opcode.SHL;
import static dev.runline.compiler.ir.Opcode.SUB;
import static dev.runline.compiler.ir.Opcode.UREM;
import static dev.runline.compiler.ir.Opcode.XOR;

import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The intrinsics on one integer or two, in terms of {@link Integers}, so that they serve every width. */
final class IntegerIntrinsics {
    private final ValueTypes types;
    private final Integers integers;
    private final Prelude prelude;

    IntegerIntrinsics(Operators operators) {
        this.types = operators.types;
        this.integers = operators.integers;
        this.prelude = operators.prelude;
    }

    /** Null if the name, such as "smax", is none of them. */
    @Nullable
    Term apply(String name, Type result, List<Term> arguments) {
        Term a = arguments.get(0);
        Term b = arguments.get(Math.min(1, arguments.size() - 1));
        boolean signed = name.startsWith("s");
        return switch (name) {
            case "abs" -> integers.abs(a);
            case "smax", "umax" -> integers.extreme(signed ? Predicate.SGT : Predicate.UGT, a, b);
            case "smin", "umin" -> integers.extreme(signed ? Predicate.SLT : Predicate.ULT, a, b);
            case "scmp", "ucmp" ->
                select(
                        integers.compare(signed ? Predicate.SLT : Predicate.ULT, a, b),
                        integers.literal(result, -1),
                        integers.resize(integers.compare(Predicate.NE, a, b), result));
            case "ctpop", "ctlz", "cttz" -> count(name, a);
            case "bswap" -> reverse("__builtin_bswap64", a);
            case "bitreverse" -> reverse(prelude.use("ir_bitreverse"), a);
            case "fshl", "fshr" -> funnelShift(name.equals("fshl"), a, b, arguments.get(2));
            case "sadd.sat", "uadd.sat" -> saturate(ADD, signed, a, b);
            case "ssub.sat", "usub.sat" -> saturate(SUB, signed, a, b);
            case "sshl.sat", "ushl.sat" -> saturate(SHL, signed, a, b);
            default -> null;
        };
    }

    /** Whether the exact result of ADD, SUB, MUL or SHL does not fit. */
    Term overflows(Opcode opcode, boolean signed, Term a, Term b) {
        Term result = integers.binary(opcode, a, b);
        if (opcode == SHL) {
            return integers.compare(Predicate.NE, integers.binary(signed ? ASHR : LSHR, result, b), a);
        } else if (opcode == MUL) {
            Type twice = types.integer(2 * ValueTypes.containerBits(a.bits()));
            UnaryOperator<Term> widen =
                    term -> signed ? integers.resizeSigned(term, twice) : integers.resize(term, twice);
            return integers.compare(
                    Predicate.NE, integers.binary(MUL, widen.apply(a), widen.apply(b)), widen.apply(result));
        } else if (signed) {
            Term other = integers.binary(XOR, opcode == ADD ? result : a, b);
            return integers.isNegative(integers.binary(AND, integers.binary(XOR, result, a), other));
        }
        return opcode == ADD ? integers.compare(Predicate.ULT, result, a) : integers.compare(Predicate.ULT, a, b);
    }

    private Term saturate(Opcode opcode, boolean signed, Term a, Term b) {
        Type type = a.type();
        Term bound = signed
                ? select(integers.isNegative(a), integers.signBit(type), integers.largestSigned(type))
                : integers.literal(type, opcode == SUB ? 0 : -1);
        return select(overflows(opcode, signed, a, b), bound, integers.binary(opcode, a, b));
    }

    private Term funnelShift(boolean left, Term high, Term low, Term amount) {
        Type type = high.type();
        BigInteger known = amount.number();
        Term shift = known == null
                ? integers.binary(UREM, amount, type.bits())
                : integers.literal(type, known.mod(BigInteger.valueOf(type.bits())));
        Term rest = shift.number() == null
                ? integers.binary(SUB, integers.literal(type, type.bits()), shift)
                : integers.literal(type, type.bits() - shift.number().longValue());
        Term joined = integers.binary(
                OR, integers.binary(SHL, high, left ? shift : rest), integers.binary(LSHR, low, left ? rest : shift));
        Term unshifted = left ? high : low;
        if (shift.number() != null) {
            return shift.number().signum() == 0 ? unshifted : joined;
        }
        return select(integers.compare(Predicate.EQ, shift, 0), unshifted, joined);
    }

    /** Word by word. C's built-ins for leading and trailing zeros are undefined for 0. */
    private Term count(String name, Term value) {
        int bits = value.bits();
        int words = (bits + 63) / 64;
        String count = name.equals("ctpop") ? "" : Integer.toString(bits);
        for (int i = 0; i < words; i++) {
            int index = name.equals("cttz") ? words - 1 - i : i;
            Term word = word(value, index);
            count = switch (name) {
                case "ctpop" -> count + (i == 0 ? "" : " + ") + Syntax.call("__builtin_popcountl", word);
                case "ctlz" ->
                    Syntax.conditional(word, plus(Syntax.call("__builtin_clzl", word), bits - 64 * (index + 1)), count);
                default -> Syntax.conditional(word, plus(Syntax.call("__builtin_ctzl", word), 64 * index), count);
            };
        }
        return integers.resize(integers.fromC(types.integer(32), count), value.type());
    }

    /** By a function that reverses the bytes or the bits of a word. */
    private Term reverse(String function, Term value) {
        Term whole = null;
        int index = 0;
        do {
            Term word = word(value, index);
            Term reversed = word.with(Syntax.call(function, word));
            int place = value.bits() - 64 * ++index;
            Term part = place <= 0
                    ? integers.resize(integers.binary(LSHR, reversed, -place), value.type())
                    : integers.binary(SHL, integers.resize(reversed, value.type()), place);
            whole = whole == null ? part : integers.binary(OR, whole, part);
        } while (64 * index < value.bits());
        return whole;
    }

    private Term word(Term value, int index) {
        return integers.resize(index == 0 ? value : integers.binary(LSHR, value, 64L * index), 64);
    }

    private static String plus(String expression, int number) {
        return number == 0 ? expression : Syntax.infix(expression, number < 0 ? "-" : "+", Math.abs(number));
    }
}
