package dev.runline.compiler.kal.syntax;

import java.util.List;

/** An expression. A tree is never deeper than the parser's limit, however long a chain of operators is. */
public sealed interface Expr {
    Place place();

    record Literal(Place place, double value) implements Expr {}

    /** A variable, where it is read, assigned or introduced. */
    record Name(Place place, String text) implements Expr {}

    /** A unary operator is a call too, of a function such as "unary!". */
    record Call(Place place, String callee, List<Expr> arguments) implements Expr {}

    /** Binary operators, applied from left to right. Whatever binds tighter is inside the operands. */
    record Chain(Place place, Expr first, List<Link> links) implements Expr {}

    record Link(Place place, String operator, Expr operand) {}

    record Assign(Place place, Name target, Expr value) implements Expr {}

    record If(Place place, Expr condition, Expr then, Expr otherwise) implements Expr {}

    record For(Place place, Binding start, Expr condition, Expr step, Expr body) implements Expr {}

    record Var(Place place, List<Binding> bindings, Expr body) implements Expr {}

    record Binding(Name name, Expr value) {}
}
