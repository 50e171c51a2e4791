package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A C expression without side effects, and the IR type of its value. Its C type is the one that {@link ValueTypes}
 * gives, or for fewer than 32 bits any that promotes to the same number.
 *
 * @param number the unsigned value of an integer literal
 * @param parts the fields or elements, if the expression is a list of them
 */
record Term(Type type, String text, @Nullable BigInteger number, List<Term> parts) {
    Term(Type type, String text) {
        this(type, text, null, List.of());
    }

    Term with(String other) {
        return new Term(type, other);
    }

    int bits() {
        return type.bits();
    }

    @Override
    public String toString() {
        return text;
    }
}
