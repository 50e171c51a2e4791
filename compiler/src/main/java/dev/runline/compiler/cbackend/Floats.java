package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Syntax.cast;
import static dev.runline.compiler.cbackend.Syntax.infix;

import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;

/** Floating-point arithmetic, comparison and conversion. Fast-math flags are ignored, which is always right. */
final class Floats {
    private final ValueTypes types;
    private final Integers integers;
    private final Prelude prelude;

    Floats(ValueTypes types, Integers integers, Prelude prelude) {
        this.types = types;
        this.integers = integers;
        this.prelude = prelude;
    }

    Term literal(Type type, BigInteger encoding) {
        types.name(type);
        return new Term(type, types.format(type).literal(encoding));
    }

    Term binary(Opcode opcode, Term left, Term right) {
        return opcode == Opcode.FREM
                ? library("fmod", left.type(), List.of(left, right))
                : rounded(left.type(), infix(left, Integers.operator(opcode), right));
    }

    Term negate(Term value) {
        return rounded(value.type(), "-(" + value + ")");
    }

    /** Calls the variant of a function of the maths library that suits the first argument. */
    Term library(String function, Type result, List<Term> arguments) {
        FloatFormat format = types.format(arguments.get(0).type());
        String suffix = format == FloatFormat.HALF ? FloatFormat.FLOAT.suffix : format.suffix;
        String call = Syntax.call("__builtin_" + function + suffix, arguments.toArray());
        return result.isInteger() ? integers.fromC(result, call) : rounded(result, call);
    }

    Term compare(Predicate predicate, Term left, Term right) {
        String text = switch (predicate) {
            case FFALSE -> "0";
            case FOEQ -> infix(left, "==", right);
            case FOGT -> infix(left, ">", right);
            case FOGE -> infix(left, ">=", right);
            case FOLT -> infix(left, "<", right);
            case FOLE -> infix(left, "<=", right);
            case FONE -> Syntax.call("__builtin_islessgreater", left, right);
            case FUNO -> Syntax.call("__builtin_isunordered", left, right);
            case FUNE -> infix(left, "!=", right);
            case FORD -> not(Predicate.FUNO, left, right);
            case FUEQ -> not(Predicate.FONE, left, right);
            case FUGT -> not(Predicate.FOLE, left, right);
            case FUGE -> not(Predicate.FOLT, left, right);
            case FULT -> not(Predicate.FOGE, left, right);
            case FULE -> not(Predicate.FOGT, left, right);
            case FTRUE -> "1";
            default -> throw new IllegalArgumentException(predicate + " is for integers");
        };
        return new Term(types.integer(1), text);
    }

    Term toInteger(Term value, Type to, boolean signed) {
        requireNarrow(to);
        // Out of range any result will do. These are x86's, on which some programs rely.
        int needed = to.bits() + (signed ? 0 : 1);
        String macro;
        if (to.bits() > 64) {
            macro = signed ? "TO_S128" : "TO_U128";
        } else {
            macro = needed <= 32 ? "TO_S32" : needed <= 64 ? "TO_S64" : "TO_U64";
        }
        int bits = Integer.parseInt(macro.substring("TO_S".length()));
        return integers.resize(new Term(types.integer(bits), prelude.call(macro, value)), to);
    }

    Term fromInteger(Term value, Type to, boolean signed) {
        requireNarrow(value.type());
        return new Term(to, cast(types.name(to), signed ? integers.signed(value) : value.text()));
    }

    private String not(Predicate opposite, Term left, Term right) {
        return "!" + Syntax.group(compare(opposite, left, right));
    }

    /** C computes with halves in single precision. */
    private Term rounded(Type type, String expression) {
        return new Term(type, types.format(type) == FloatFormat.HALF ? cast(types.name(type), expression) : expression);
    }

    private static void requireNarrow(Type integer) {
        if (ValueTypes.isWide(integer)) {
            throw new UntranslatableException("a conversion between floating point and " + integer);
        }
    }
}
