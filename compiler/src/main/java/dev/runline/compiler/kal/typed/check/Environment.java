package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** The names that are in scope at a point of a routine, and the facts that hold there. */
final class Environment {
    final Map<String, KalType> bindings;
    Facts facts = Facts.NONE;
    private final Deque<Map<String, Local>> blocks = new ArrayDeque<>();

    Environment(Map<String, KalType> bindings) {
        this.bindings = bindings;
    }

    /** What is declared meanwhile is forgotten afterwards. */
    <T> T inBlock(Supplier<T> work) {
        blocks.push(new HashMap<>());
        T result = work.get();
        blocks.pop();
        return result;
    }

    Local declare(Place place, Local variable) {
        if (blocks.element().put(variable.name(), variable) != null) {
            throw new TypeError(place, "there is already a variable named '" + variable.name() + "' in this block");
        }
        return variable;
    }

    /** The variable that the expression names, if it is just a name. */
    Optional<Local> variable(Expression expression) {
        return expression instanceof Identifier identifier
                ? blocks.stream()
                        .map(block -> block.get(identifier.name()))
                        .filter(Objects::nonNull)
                        .findFirst()
                : Optional.empty();
    }
}
