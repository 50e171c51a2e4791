package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.Invoke;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Statement;
import dev.runline.compiler.kal.typed.syntax.Statement.Return;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a routine for each use of a template, and keeps the list of those whose bodies are still to be checked. */
final class Specializer {
    private static final int MAX_SPECIALIZATIONS = 50_000;

    /** The language calls these itself, and relies on what they return. */
    private static final Map<String, KalType> MAGIC_RESULTS = Map.of(
            "__init__", Primitive.NIL,
            "__bool__", Primitive.BOOL,
            "__str__", Primitive.STR,
            "__len__", Primitive.INT,
            "__int__", Primitive.INT,
            "__float__", Primitive.FLOAT);

    private final TypeTable types;
    private final DefTable defs;
    private final IdentityHashMap<Def, Map<List<?>, Instance>> instances = new IdentityHashMap<>();
    private final IdentityHashMap<Variable, Def> defaults = new IdentityHashMap<>();
    private final Map<Routine, FirstUse> firstUses = new HashMap<>();
    private final Deque<FirstUse> pending = new ArrayDeque<>();
    private final Map<Routine, FirstUse> virtual = new LinkedHashMap<>();
    private final Set<Composite> constructed = new LinkedHashSet<>();
    private final Map<Routine, Map<Composite, Routine>> overrides = new LinkedHashMap<>();
    private @Nullable FirstUse current;

    record Instance(Template template, List<KalType> typeArguments, Map<String, KalType> bindings, Routine routine) {}

    /** The first use of an instance, and what was being checked then. */
    record FirstUse(
            Instance instance, Place place, @Nullable FirstUse from) {}

    Specializer(TypeTable types, DefTable defs) {
        this.types = types;
        this.defs = defs;
    }

    /** Resolves the signature. The body is checked only once the instance is {@linkplain #require required}. */
    Instance specialize(Template template, List<KalType> typeArguments) {
        return instances
                .computeIfAbsent(template.def(), def -> new HashMap<>())
                .computeIfAbsent(
                        Arrays.asList(template.owner(), template.bindings(), typeArguments),
                        key -> instantiate(template, typeArguments));
    }

    Routine require(Instance instance, Place place) {
        Routine routine = instance.routine();
        if (instance.template().def().body() != null && !firstUses.containsKey(routine)) {
            TypeTable.requireFinite(place, instance.template().def().name(), instance.typeArguments());
            if (firstUses.size() == MAX_SPECIALIZATIONS) {
                throw new TypeError(place, "the program needs more than " + MAX_SPECIALIZATIONS + " functions");
            }
            FirstUse use = new FirstUse(instance, place, current);
            firstUses.put(routine, use);
            pending.add(use);
        }
        return routine;
    }

    Routine requireVirtual(Instance method, Place place) {
        virtual.putIfAbsent(method.routine(), new FirstUse(method, place, current));
        return method.routine();
    }

    void construct(Composite type) {
        type.contents();
        constructed.add(type);
    }

    /** The default of a field or a parameter is a function of its own, so it sees no variables and may recurse. */
    Node defaultValue(Place place, Variable variable, Map<String, KalType> bindings) {
        Def def = defaults.computeIfAbsent(variable, key -> {
            Expression value = requireNonNull(variable.initial());
            List<Statement> body = List.of(new Return(value.place(), value));
            String name = variable.name() + "'s default";
            return new Def(variable.place(), name, List.of(), false, List.of(), requireNonNull(variable.type()), body);
        });
        return new Invoke(
                place, require(specialize(new Template(def, null, bindings), List.of()), place), List.of(), false);
    }

    /** The next body to check. When none is left, the overrides that the objects and calls so far need are added. */
    Optional<Instance> next() {
        if (pending.isEmpty()) {
            virtual.values().forEach(this::requireOverrides);
        }
        current = pending.poll();
        return Optional.ofNullable(current).map(FirstUse::instance);
    }

    /** What is being checked, and so on back to a function that is checked for its own sake. */
    List<FirstUse> trail() {
        return Stream.iterate(current, Objects::nonNull, FirstUse::from).toList();
    }

    TypedProgram program(Routine main, Map<Routine, Node> bodies) {
        return new TypedProgram(main, bodies, List.copyOf(constructed), overrides);
    }

    /** What runs when the method is called on an object of that class, which may be the method itself. */
    Instance override(KalType type, Instance method) {
        Instance found = defs.methods(type, method.template().def().name()).stream()
                .filter(other -> other.isVirtual()
                        && other.def().typeParameters().size()
                                == method.typeArguments().size())
                .map(other -> specialize(other, method.typeArguments()))
                .filter(other ->
                        other.routine().parameterTypes().equals(method.routine().parameterTypes()))
                .min(Comparator.comparing(other -> other.template().inPrelude()))
                .orElse(method);
        KalType result = found.routine().result();
        KalType promised = method.routine().result();
        // A subclass is the one narrower result that has the same representation.
        if (!result.lineage().contains(promised)) {
            throw new TypeError(
                    found.template().def().place(),
                    found.routine() + " overrides " + method.routine() + ", so it must return " + promised + ", not "
                            + result);
        }
        return found;
    }

    private void requireOverrides(FirstUse call) {
        current = call.from();
        Routine method = call.instance().routine();
        Map<Composite, Routine> known = overrides.computeIfAbsent(method, key -> new LinkedHashMap<>());
        for (Composite type : constructed) {
            if (!known.containsKey(type)
                    && type.isSubtypeOf(method.parameters().get(0).type())) {
                known.put(type, require(override(type, call.instance()), call.place()));
            }
        }
    }

    private Instance instantiate(Template template, List<KalType> typeArguments) {
        Def def = template.def();
        Map<String, KalType> bindings = new HashMap<>(template.bindings());
        bindings.putAll(TypeTable.bind(def.typeParameters(), typeArguments));
        List<Local> parameters = new ArrayList<>();
        if (def.hasSelf()) {
            parameters.add(new Local("self", requireNonNull(template.owner())));
        }
        for (Variable parameter : def.parameters()) {
            parameters.add(new Local(parameter.name(), types.resolve(requireNonNull(parameter.type()), bindings)));
        }
        KalType result = types.resolve(def.result(), bindings);
        KalType expected = MAGIC_RESULTS.getOrDefault(def.name(), result);
        if (!result.equals(expected)) {
            throw new TypeError(def.place(), "'" + def.name() + "' must return " + expected + ", not " + result);
        }
        String name = template.name() + (typeArguments.isEmpty() ? "" : typeArguments);
        return new Instance(
                template,
                typeArguments,
                bindings,
                new Routine(def.place(), name, parameters, result, template.inPrelude()));
    }
}
