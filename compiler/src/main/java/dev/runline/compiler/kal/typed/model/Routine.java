package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.syntax.Place;
import java.util.List;

/**
 * A function or a method with all its types known, so a generic one is a routine for each use.
 *
 * @param name such as "Stack[int].push"
 * @param parameters with {@code self} first, if there is one
 * @param inPrelude whether it is the language's own, whose errors are shown at the place that calls it
 */
public record Routine(Place place, String name, List<Local> parameters, KalType result, boolean inPrelude) {
    public boolean hasSelf() {
        return !parameters.isEmpty() && parameters.get(0).isSelf();
    }

    /** Without {@code self}. */
    public List<KalType> parameterTypes() {
        return parameters.stream().skip(hasSelf() ? 1 : 0).map(Local::type).toList();
    }

    /** Tells it from its overloads: "Stack[int].push(int)". */
    @Override
    public String toString() {
        return name + "("
                + String.join(
                        ", ", parameterTypes().stream().map(KalType::toString).toList()) + ")";
    }
}
