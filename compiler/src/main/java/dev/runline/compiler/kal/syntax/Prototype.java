package dev.runline.compiler.kal.syntax;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The head of a function. That of an operator has a name such as "unary!" or "binary|".
 *
 * @param precedence 0 for anything but a binary operator
 */
public record Prototype(Place place, String name, List<Expr.Name> parameters, int precedence) {
    private static final Map<String, Integer> BUILT_IN = Map.of("<", 10, "+", 20, "-", 20, "*", 40);

    /** The function behind a binary operator; empty for one that is built in. */
    public static Optional<String> functionOf(String operator) {
        return BUILT_IN.containsKey(operator) ? Optional.empty() : Optional.of("binary" + operator);
    }

    /** 0 for an operator that is not built in. */
    static int builtInPrecedence(String operator) {
        return BUILT_IN.getOrDefault(operator, 0);
    }

    public int arity() {
        return parameters.size();
    }
}
