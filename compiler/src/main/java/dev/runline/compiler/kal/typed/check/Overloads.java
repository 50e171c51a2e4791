package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.Actuals.Actual;
import dev.runline.compiler.kal.typed.check.Specializer.Instance;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.Invoke;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses among the functions of one name, and makes the call. */
final class Overloads {
    private static final Comparator<Match> PREFERENCE = Comparator.comparing(Match::isPreludeFunction)
            .thenComparing(Match::promotions)
            .thenComparing(match -> match.instance().template().inPrelude())
            .thenComparing(match -> match.instance().template().isGeneric());

    private final TypeTable types;
    private final Specializer specializer;

    /** @param promotions how many of the arguments are ints that become floats */
    record Match(Instance instance, List<Integer> positions, int promotions) {
        KalType typeFor(int argument) {
            return instance.routine().parameterTypes().get(positions.get(argument));
        }

        boolean isAsSpecificAs(Match other) {
            return IntStream.range(0, positions.size()).allMatch(i -> typeFor(i).isSubtypeOf(other.typeFor(i)));
        }

        boolean isPreludeFunction() {
            return instance.template().inPrelude() && instance.template().owner() == null;
        }
    }

    Overloads(TypeTable types, Specializer specializer) {
        this.types = types;
        this.specializer = specializer;
    }

    /** There is at least one candidate. */
    Match choose(Place place, List<Template> candidates, Actuals actuals) {
        List<TypeError> refusals = new ArrayList<>();
        return choose(place, candidates, actuals, refusals).orElseThrow(() -> {
            if (refusals.size() == 1) {
                return refusals.get(0);
            }
            String reasons = refusals.stream().map(TypeError::getMessage).collect(Collectors.joining("; "));
            return new TypeError(
                    place, "no '" + candidates.get(0).def().name() + "' takes " + actuals + ": " + reasons);
        });
    }

    Optional<Match> tryToChoose(Place place, List<Template> candidates, Actuals actuals) {
        return choose(place, candidates, actuals, new ArrayList<>());
    }

    /** The receiver is for a method; a static one only evaluates it. */
    Node call(Place place, Match match, @Nullable Node receiver, Actuals written, boolean mayBeVirtual) {
        Instance instance = match.instance();
        Routine routine = instance.routine();
        Def def = instance.template().def();
        Steps steps = new Steps();
        List<Node> arguments = new ArrayList<>();
        if (receiver != null && !routine.hasSelf()) {
            steps.add(receiver);
        } else if (receiver != null) {
            Node self = written.hasKeywords() && !receiver.type().isRecord() ? steps.hold(receiver) : receiver;
            arguments.add(
                    Conversions.cast(place, self, routine.parameters().get(0).type()));
        }
        Actuals actuals = written.hasKeywords() ? written.heldIn(steps) : written;
        for (int i = 0; i < def.parameters().size(); i++) {
            int given = match.positions().indexOf(i);
            arguments.add(
                    given < 0
                            ? specializer.defaultValue(place, def.parameters().get(i), instance.bindings())
                            : Conversions.convert(
                                    place, actuals.all().get(given).value(), match.typeFor(given)));
        }
        if (mayBeVirtual && instance.template().isVirtual()) {
            return steps.then(new Invoke(place, specializer.requireVirtual(instance, place), arguments, true));
        } else if (instance.template().isAbstract()) {
            throw new TypeError(place, routine + " is abstract, so there is no body to call");
        }
        return steps.then(
                def.body() == null
                        ? new BuiltIn(place, routine.result(), def.name(), arguments)
                        : new Invoke(place, specializer.require(instance, place), arguments, false));
    }

    /** The types with which the parameters would take the arguments. */
    List<KalType> infer(
            Place place,
            String callee,
            List<String> unknowns,
            List<Variable> parameters,
            Actuals actuals,
            Map<String, KalType> bindings) {
        List<Expression> patterns = actuals.positions(place, callee, parameters).stream()
                .map(position -> requireNonNull(parameters.get(position).type()))
                .toList();
        return types.infer(
                        unknowns,
                        patterns,
                        actuals.values().stream().map(Node::type).toList(),
                        bindings)
                .orElseThrow(() -> new TypeError(
                        place,
                        "the arguments " + actuals + " do not give the type arguments of " + callee + unknowns
                                + "; write them in brackets"));
    }

    private Optional<Match> choose(Place place, List<Template> candidates, Actuals actuals, List<TypeError> refusals) {
        List<Match> matches = new ArrayList<>();
        for (Template candidate : candidates) {
            try {
                matches.add(match(place, candidate, actuals));
            } catch (TypeError refusal) {
                refusals.add(refusal);
            }
        }
        return matches.stream().min(PREFERENCE).map(first -> {
            matches.removeIf(match -> PREFERENCE.compare(first, match) != 0);
            // Of equals the first wins, which is the override.
            return matches.stream()
                    .filter(match -> matches.stream().allMatch(match::isAsSpecificAs))
                    .findFirst()
                    .orElseThrow(() -> ambiguity(place, matches, actuals));
        });
    }

    private static TypeError ambiguity(Place place, List<Match> matches, Actuals actuals) {
        String names = matches.stream()
                .map(match -> match.instance().routine().toString())
                .collect(Collectors.joining(" and "));
        return new TypeError(place, "the call is ambiguous: " + names + " take " + actuals + " equally well");
    }

    private Match match(Place place, Template candidate, Actuals actuals) {
        Def def = candidate.def();
        List<Integer> positions = actuals.positions(place, candidate.name(), def.parameters());
        List<KalType> typeArguments = actuals.typeArguments().isEmpty()
                ? infer(place, candidate.name(), def.typeParameters(), def.parameters(), actuals, candidate.bindings())
                : actuals.typeArguments();
        if (typeArguments.size() != def.typeParameters().size()) {
            throw new TypeError(
                    place,
                    TypeTable.wrongTypeArguments(
                            candidate.name(), def.typeParameters().size(), typeArguments.size()));
        }
        Instance instance = specializer.specialize(candidate, typeArguments);
        int promotions = 0;
        for (int i = 0; i < positions.size(); i++) {
            Actual actual = actuals.all().get(i);
            KalType given = actual.value().type();
            KalType wanted = instance.routine().parameterTypes().get(positions.get(i));
            if (!Conversions.fits(given, wanted)) {
                String role = "'" + def.parameters().get(positions.get(i)).name() + "' of "
                        + instance.routine().name();
                throw new TypeError(actual.place(), Conversions.mismatch(role, given, wanted));
            }
            promotions += given.isSubtypeOf(wanted) ? 0 : 1;
        }
        return new Match(instance, positions, promotions);
    }
}
