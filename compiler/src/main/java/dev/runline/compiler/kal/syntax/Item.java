package dev.runline.compiler.kal.syntax;

/** What stands at the top level of a program. */
public sealed interface Item {
    record Extern(Prototype prototype) implements Item {}

    record Definition(Prototype prototype, Expr body) implements Item {}

    record Evaluation(Expr expression) implements Item {}
}
