package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The arguments of a call, and the type arguments if they are written. */
record Actuals(List<KalType> typeArguments, List<Actual> all) {
    static final Actuals NONE = new Actuals(List.of(), List.of());

    record Actual(@Nullable String keyword, Place place, Node value) {}

    static Actuals of(Place place, List<Node> values) {
        return new Actuals(
                List.of(),
                values.stream().map(value -> new Actual(null, place, value)).toList());
    }

    List<Node> values() {
        return all.stream().map(Actual::value).toList();
    }

    boolean hasKeywords() {
        return all.stream().anyMatch(actual -> actual.keyword() != null);
    }

    /** Evaluates them all now, in the order in which they are written. */
    Actuals heldIn(Steps steps) {
        List<Actual> held = new ArrayList<>();
        all.forEach(actual -> held.add(new Actual(actual.keyword(), actual.place(), steps.hold(actual.value()))));
        return new Actuals(typeArguments, held);
    }

    /** For each argument, the index of its parameter. Those that get none have a default. */
    List<Integer> positions(Place call, String callee, List<Variable> parameters) {
        List<String> names = parameters.stream().map(Variable::name).toList();
        List<Integer> positions = new ArrayList<>();
        for (Actual actual : all) {
            int position = actual.keyword() == null ? positions.size() : names.indexOf(actual.keyword());
            if (position < 0) {
                throw new TypeError(actual.place(), callee + " has no parameter named '" + actual.keyword() + "'");
            } else if (position >= names.size()) {
                String count = names.size() + (names.size() == 1 ? " argument" : " arguments");
                throw new TypeError(actual.place(), callee + " takes " + count + ", but got " + all.size());
            } else if (positions.contains(position)) {
                throw new TypeError(actual.place(), callee + " gets two values for '" + names.get(position) + "'");
            }
            positions.add(position);
        }
        for (int i = 0; i < names.size(); i++) {
            if (!positions.contains(i) && parameters.get(i).initial() == null) {
                throw new TypeError(call, callee + " needs an argument for '" + names.get(i) + "'");
            }
        }
        return positions;
    }

    @Override
    public String toString() {
        return all.stream().map(actual -> actual.value().type().toString()).collect(Collectors.joining(", ", "(", ")"));
    }
}
