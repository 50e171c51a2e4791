package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression or a type. Only the checker can tell {@code a[b]} or {@code a | b} of values from those of types. */
public sealed interface Expression {
    Place place();

    /** {@code nil} is one too, since it names both a type and its value. */
    record Identifier(Place place, String name) implements Expression {}

    /** The value is a Long, a Double, a Boolean or a String. */
    record Scalar(Place place, Object value) implements Expression {}

    record ArrayLiteral(Place place, List<Expression> elements) implements Expression {}

    record Prefix(Place place, String operator, Expression operand) implements Expression {}

    /** {@code T?} is read as {@code T | nil}. */
    record Infix(Place place, String operator, Expression left, Expression right) implements Expression {}

    record Member(Place place, Expression target, String name) implements Expression {}

    record Subscript(Place place, Expression target, List<Expression> indices) implements Expression {}

    record Application(Place place, Expression callee, List<CallArgument> arguments) implements Expression {}

    record CallArgument(@Nullable String keyword, Expression value) {}

    record Query(Place place, Expression question) implements Expression {}
}
