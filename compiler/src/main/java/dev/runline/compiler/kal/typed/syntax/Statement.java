package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A step of a function's body. */
public sealed interface Statement {
    Place place();

    /** Also declares a field or a parameter, which always has a type. */
    record Variable(
            Place place,
            String name,
            @Nullable Expression type,
            @Nullable Expression initial) implements Statement {}

    /** The operator is that of a form such as {@code +=}, or else empty. */
    record Assignment(Place place, Expression target, String operator, Expression value) implements Statement {}

    record ExpressionStatement(Place place, Expression expression) implements Statement {}

    record IfElse(Place place, Expression condition, List<Statement> then, List<Statement> otherwise)
            implements Statement {}

    record WhileLoop(Place place, Expression condition, List<Statement> body) implements Statement {}

    /** Counts from the source up to the end, or without an end goes through the source's elements. */
    record ForLoop(
            Place place,
            String name,
            Expression source,
            @Nullable Expression end,
            List<Statement> body) implements Statement {}

    /** {@code break} or {@code continue}. */
    record LoopExit(Place place, boolean isBreak) implements Statement {}

    record Return(Place place, Expression value) implements Statement {}
}
