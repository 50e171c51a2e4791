package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Syntax.call;
import static dev.runline.compiler.cbackend.Syntax.cast;
import static dev.runline.compiler.cbackend.Syntax.infix;
import static dev.runline.compiler.cbackend.ValueTypes.containerBits;
import static dev.runline.compiler.cbackend.ValueTypes.fillsContainer;
import static dev.runline.compiler.cbackend.ValueTypes.isWide;

import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Wrapping arithmetic on integers of any width, done in C's unsigned types. */
final class Integers {
    private final ValueTypes types;
    private final Prelude prelude;

    Integers(ValueTypes types, Prelude prelude) {
        this.types = types;
        this.prelude = prelude;
    }

    Term literal(Type type, long value) {
        return literal(type, BigInteger.valueOf(value));
    }

    /** The value wraps to the type. */
    Term literal(Type type, BigInteger value) {
        int bits = type.bits();
        BigInteger number = value.signum() >= 0 && value.bitLength() <= bits ? value : value.and(ones(bits));
        String text;
        if (isWide(type)) {
            List<String> words = IntStream.range(0, containerBits(bits) / 64)
                    .mapToObj(index -> word(number, index))
                    .toList();
            text = "((" + types.name(type) + "){{" + Syntax.list(words) + "}})";
        } else if (bits > 64) {
            text = prelude.call("U128", word(number, 1), word(number, 0));
        } else if (bits > 32) {
            text = word(number, 0);
        } else {
            int low = number.intValue();
            text = (low < 0 && low > -0x10000 ? Integer.toString(low) : number.toString()) + (bits > 16 ? "u" : "");
        }
        return new Term(type, text, number, List.of());
    }

    Term signBit(Type type) {
        return literal(type, BigInteger.ONE.shiftLeft(type.bits() - 1));
    }

    Term largestSigned(Type type) {
        return literal(type, ones(type.bits() - 1));
    }

    Term binary(Opcode opcode, Term left, long right) {
        return binary(opcode, left, literal(left.type(), right));
    }

    Term binary(Opcode opcode, Term left, Term right) {
        Type type = left.type();
        if (isWide(type)) {
            return wideBinary(opcode, left, right);
        }
        // C would promote these to int, which can overflow.
        String unsigned = type.bits() <= 16 ? cast("u32", left) : left.text();
        return switch (opcode) {
            case ADD, SUB -> wrap(type, infix(left, operator(opcode), right));
            case MUL -> wrap(type, infix(unsigned, "*", right));
            case SHL -> wrap(type, infix(unsigned, "<<", shiftAmount(right)));
            case LSHR -> left.with(infix(left, ">>", shiftAmount(right)));
            case ASHR -> fromC(type, infix(signed(left), ">>", shiftAmount(right)));
            case SDIV, SREM -> fromC(type, infix(signed(left), operator(opcode), signed(right)));
            default -> left.with(infix(left, operator(opcode), right));
        };
    }

    static String operator(Opcode opcode) {
        return switch (opcode) {
            case ADD, FADD -> "+";
            case SUB, FSUB -> "-";
            case MUL, FMUL -> "*";
            case UDIV, SDIV, FDIV -> "/";
            case UREM, SREM -> "%";
            case AND -> "&";
            case OR -> "|";
            case XOR -> "^";
            default -> throw new IllegalArgumentException("C has no operator for " + opcode);
        };
    }

    /** Also for pointers, which C could order only within one object. */
    Term compare(Predicate predicate, Term left, Term right) {
        String operator = switch (predicate) {
            case EQ -> "==";
            case NE -> "!=";
            case UGT, SGT -> ">";
            case UGE, SGE -> ">=";
            case ULT, SLT -> "<";
            default -> "<=";
        };
        boolean signed = predicate.compareTo(Predicate.SGT) >= 0;
        String text;
        if (left.type().isPointer()) {
            String number = signed ? "s64" : "u64";
            text = infix(cast(number, left), operator, cast(number, right));
        } else if (isWide(left.type())) {
            UnaryOperator<Term> key = term -> signed ? binary(Opcode.XOR, term, signBit(term.type())) : term;
            text = infix(call(types.name(left.type()) + "_compare", key.apply(left), key.apply(right)), operator, 0);
        } else {
            text = signed ? infix(signed(left), operator, signed(right)) : infix(left, operator, right);
        }
        return new Term(types.integer(1), text);
    }

    Term compare(Predicate predicate, Term left, long right) {
        return compare(predicate, left, literal(left.type(), right));
    }

    Term isNegative(Term value) {
        return compare(Predicate.SLT, value, 0);
    }

    static Term select(Term condition, Term ifTrue, Term ifFalse) {
        return ifTrue.with(Syntax.conditional(condition, ifTrue, ifFalse));
    }

    /** The first if it compares so with the second, and otherwise the second. */
    Term extreme(Predicate better, Term first, Term second) {
        return select(compare(better, first, second), first, second);
    }

    private Term negateIf(Term condition, Term value) {
        return select(condition, binary(Opcode.SUB, literal(value.type(), 0), value), value);
    }

    /** Truncates, or extends with zeros. */
    Term resize(Term value, Type to) {
        if (value.number() != null) {
            return literal(to, value.number());
        }
        String from = types.name(value.type());
        String name = types.name(to);
        String text = value.text();
        if (!from.equals(name)) {
            text = isWide(to) || isWide(value.type()) ? prelude.call("BITCAST", name, from, value) : cast(name, value);
        }
        return to.bits() < value.bits() ? mask(to, text) : new Term(to, text);
    }

    Term resize(Term value, int bits) {
        return resize(value, types.integer(bits));
    }

    /** Truncates, or extends with the sign. */
    Term resizeSigned(Term value, Type to) {
        if (to.bits() <= value.bits()) {
            return resize(value, to);
        } else if (value.number() != null) {
            return literal(to, signedValue(value.number(), value.bits()));
        } else if (isWide(to)) {
            Term sign = resize(signBit(value.type()), to);
            return binary(Opcode.SUB, binary(Opcode.XOR, resize(value, to), sign), sign);
        }
        return fromC(to, signed(value));
    }

    /** The value in the signed C type of its container's width. */
    String signed(Term value) {
        int container = containerBits(value.bits());
        if (value.number() != null) {
            BigInteger number = signedValue(value.number(), value.bits());
            if (number.bitLength() < 31) {
                return container <= 32 ? number.toString() : cast("s" + container, number);
            }
        }
        int spare = container - value.bits();
        return spare == 0
                ? cast("s" + container, value)
                : infix(cast("s" + container, infix(value, "<<", spare)), ">>", spare);
    }

    /** The low bits of an expression of any of C's integer types. */
    Term fromC(Type type, String expression) {
        return mask(type, cast(types.name(type), expression));
    }

    /** Clears the spare bits of an expression that has the container's type. */
    Term mask(Type type, String expression) {
        if (fillsContainer(type)) {
            return new Term(type, expression);
        }
        return binary(Opcode.AND, new Term(type, expression), literal(type, ones(type.bits())));
    }

    private Term wrap(Type type, String expression) {
        return type.bits() <= 16 && fillsContainer(type) ? fromC(type, expression) : mask(type, expression);
    }

    /** Too large an amount gives poison, so any result will do. */
    private String shiftAmount(Term amount) {
        int largest = Math.max(32, containerBits(amount.bits())) - 1;
        return amount.number() == null
                ? infix(amount, "&", largest)
                : Integer.toString(amount.number().intValue() & largest);
    }

    private Term wideBinary(Opcode opcode, Term left, Term right) {
        String function = types.name(left.type()) + "_" + opcode.name().toLowerCase(Locale.ROOT);
        return switch (opcode) {
            case ADD, SUB, MUL -> mask(left.type(), call(function, left, right));
            case SHL -> mask(left.type(), call(function, left, resize(right, 64)));
            case LSHR -> left.with(call(function, left, resize(right, 64)));
            case ASHR -> {
                Term sign = select(isNegative(left), literal(left.type(), -1), literal(left.type(), 0));
                yield binary(Opcode.XOR, binary(Opcode.LSHR, binary(Opcode.XOR, left, sign), right), sign);
            }
            case SDIV ->
                negateIf(isNegative(binary(Opcode.XOR, left, right)), binary(Opcode.UDIV, abs(left), abs(right)));
            case SREM -> negateIf(isNegative(left), binary(Opcode.UREM, abs(left), abs(right)));
            default -> left.with(call(function, left, right));
        };
    }

    Term abs(Term value) {
        return negateIf(isNegative(value), value);
    }

    private static BigInteger signedValue(BigInteger number, int bits) {
        return number.testBit(bits - 1) ? number.subtract(BigInteger.ONE.shiftLeft(bits)) : number;
    }

    private static BigInteger ones(int bits) {
        return BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    }

    private static String word(BigInteger number, int index) {
        long word = number.shiftRight(64 * index).longValue();
        return (Math.abs(word >> 16) < 0x10000 ? Long.toString(word) : "0x" + Long.toHexString(word)) + "ul";
    }
}
