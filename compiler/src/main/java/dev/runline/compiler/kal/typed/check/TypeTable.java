package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.KalType.TypeParameter;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Infix;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns written types into types, and infers type arguments. Bindings give each type parameter in scope its type. */
final class TypeTable {
    /** Reached by a generic that uses itself with ever larger arguments. */
    private static final int MAX_NAME_LENGTH = 1000;

    private final Map<String, KalType> primitives = new HashMap<>();
    private final Map<String, TypeDef> declared = new LinkedHashMap<>();
    private final Map<List<?>, Composite> instances = new HashMap<>();
    private final Deque<Composite> unmeasured = new ArrayDeque<>();

    TypeTable() {
        for (Primitive primitive : Primitive.values()) {
            primitives.put(primitive.toString(), primitive);
        }
    }

    void declare(TypeDef type) {
        if (has(type.name())) {
            throw new TypeError(type.place(), "there is already a type named '" + type.name() + "'");
        }
        declared.put(type.name(), type);
    }

    boolean has(String name) {
        return primitives.containsKey(name) || name.equals("array") || declared.containsKey(name);
    }

    /** A type of the program's must not hide a function from the prelude. */
    boolean isVisible(Identifier name) {
        return has(name.name()) && !(PreludeFile.contains(name.place()) && declared.containsKey(name.name()));
    }

    Collection<TypeDef> declarations() {
        return declared.values();
    }

    List<String> parametersOf(String name) {
        TypeDef type = declared.get(name);
        return type != null ? type.typeParameters() : name.equals("array") ? List.of("T") : List.of();
    }

    KalType resolve(Expression written, Map<String, KalType> bindings) {
        if (written instanceof Identifier identifier) {
            KalType bound = bindings.get(identifier.name());
            return bound != null ? bound : named(identifier.place(), identifier.name(), List.of());
        } else if (written instanceof Subscript generic && generic.target() instanceof Identifier head) {
            return named(head.place(), head.name(), resolve(generic.indices(), bindings));
        } else if (written instanceof Infix union && union.operator().equals("|")) {
            return Union.of(resolve(List.of(union.left(), union.right()), bindings));
        }
        throw new TypeError(written.place(), "expected a type");
    }

    List<KalType> resolve(List<Expression> written, Map<String, KalType> bindings) {
        return written.stream().map(type -> resolve(type, bindings)).toList();
    }

    /** The type of that name with its parameters left open, as in "Stack[T]". */
    KalType open(Place place, String name) {
        return named(place, name, placeholders(place, parametersOf(name)));
    }

    static List<KalType> placeholders(Place place, List<String> names) {
        return names.stream()
                .<KalType>map(name -> new TypeParameter(place, name))
                .toList();
    }

    static boolean isOpen(KalType type) {
        List<KalType> parts = type instanceof Union ? type.members() : type.typeArguments();
        return type instanceof TypeParameter || parts.stream().anyMatch(TypeTable::isOpen);
    }

    KalType named(Place place, String name, List<KalType> arguments) {
        if (!has(name)) {
            throw new TypeError(place, "unknown type '" + name + "'");
        }
        int wanted = parametersOf(name).size();
        if (arguments.size() != wanted) {
            throw new TypeError(place, wrongTypeArguments(name, wanted, arguments.size()));
        }
        requireFinite(place, name, arguments);
        TypeDef declaration = declared.get(name);
        if (declaration == null) {
            return name.equals("array") ? new ArrayOf(arguments.get(0)) : requireNonNull(primitives.get(name));
        }
        Composite known = instances.get(List.of(name, arguments));
        return known != null ? known : instantiate(declaration, arguments);
    }

    static String wrongTypeArguments(String name, int wanted, int given) {
        return "'" + name + "' takes " + wanted + " type argument" + (wanted == 1 ? "" : "s") + ", but got " + given;
    }

    static void requireFinite(Place place, String name, List<KalType> arguments) {
        if (arguments.toString().length() > MAX_NAME_LENGTH) {
            throw new TypeError(place, "the type arguments of '" + name + "' grow without end");
        }
    }

    static Map<String, KalType> bind(List<String> parameters, List<KalType> arguments) {
        Map<String, KalType> bindings = new HashMap<>();
        for (int i = 0; i < parameters.size(); i++) {
            bindings.put(parameters.get(i), arguments.get(i));
        }
        return bindings;
    }

    static Map<String, KalType> bindings(Composite type) {
        return bind(type.declaration().typeParameters(), type.typeArguments());
    }

    /** The name without type arguments. */
    static String head(KalType type) {
        return type instanceof Composite composite
                ? composite.declaration().name()
                : type instanceof ArrayOf ? "array" : type.toString();
    }

    /** Lays out the records that have been named, which shows whether one contains itself. */
    void measureRecords() {
        while (!unmeasured.isEmpty()) {
            unmeasured.remove().layout();
        }
    }

    /**
     * Finds types for the unknowns with which each pattern would hold the type beside it. The caller checks that they
     * do. Empty if nothing says what an unknown is.
     */
    Optional<List<KalType>> infer(
            List<String> unknowns, List<Expression> patterns, List<KalType> types, Map<String, KalType> bindings) {
        Inference inference = new Inference(unknowns, bindings);
        for (int i = 0; i < patterns.size(); i++) {
            inference.match(patterns.get(i), types.get(i), false);
        }
        return inference.found.keySet().containsAll(unknowns)
                ? Optional.of(unknowns.stream().map(inference.found::get).toList())
                : Optional.empty();
    }

    private Composite instantiate(TypeDef declaration, List<KalType> arguments) {
        Composite type = new Composite(declaration, arguments, this::ownFields);
        instances.put(List.of(declaration.name(), arguments), type);
        Expression base = declaration.base();
        if (base != null) {
            if (type.isRecord()) {
                throw new TypeError(base.place(), "a record cannot inherit; make " + head(type) + " a class");
            }
            KalType resolved = resolve(base, bindings(type));
            if (!(resolved instanceof Composite superclass) || superclass.isRecord()) {
                throw new TypeError(base.place(), "only a class can be inherited from, and " + resolved + " is none");
            }
            type.inheritFrom(superclass);
        }
        if (type.isRecord() && !isOpen(type)) {
            unmeasured.add(type);
        }
        return type;
    }

    private List<Field> ownFields(Composite type) {
        List<Field> inherited = type.superclass().map(Composite::fields).orElse(List.of());
        List<Field> fields = new ArrayList<>();
        for (Variable field : type.declaration().fields()) {
            if (inherited.stream().anyMatch(other -> other.name().equals(field.name()))) {
                throw new TypeError(field.place(), type + " already inherits a field named '" + field.name() + "'");
            }
            KalType fieldType = resolve(requireNonNull(field.type()), bindings(type));
            fields.add(new Field(type, inherited.size() + fields.size(), field, fieldType));
        }
        return fields;
    }

    private final class Inference {
        final Map<String, KalType> found = new HashMap<>();
        private final Set<String> fixed = new HashSet<>();
        private final List<String> unknowns;
        private final Map<String, KalType> bindings;

        Inference(List<String> unknowns, Map<String, KalType> bindings) {
            this.unknowns = unknowns;
            this.bindings = bindings;
        }

        /** Inside brackets the match is exact, since an array[Square] is no array[Shape]. */
        void match(Expression pattern, KalType type, boolean exact) {
            if (pattern instanceof Identifier unknown && hasUnknown(pattern) && !fixed.contains(unknown.name())) {
                found.merge(
                        unknown.name(), type, (earlier, later) -> exact ? later : Conversions.common(earlier, later));
                if (exact) {
                    fixed.add(unknown.name());
                }
            } else if (pattern instanceof Subscript generic && generic.target() instanceof Identifier head) {
                type.members().stream()
                        .flatMap(member -> member.lineage().stream())
                        .filter(ancestor -> head(ancestor).equals(head.name()))
                        .forEach(ancestor -> matchArguments(generic.indices(), ancestor.typeArguments()));
            } else if (pattern instanceof Infix union) {
                matchRest(union.left(), union.right(), type, exact);
                matchRest(union.right(), union.left(), type, exact);
            }
        }

        private void matchArguments(List<Expression> patterns, List<KalType> arguments) {
            for (int i = 0; i < Math.min(patterns.size(), arguments.size()); i++) {
                match(patterns.get(i), arguments.get(i), true);
            }
        }

        /** One side of a union gets what the other side does not account for. */
        private void matchRest(Expression side, Expression other, KalType type, boolean exact) {
            Optional<KalType> rest =
                    hasUnknown(other) ? Optional.of(type) : Conversions.without(type, resolve(other, bindings));
            rest.ifPresent(members -> match(side, members, exact));
        }

        private boolean hasUnknown(Expression pattern) {
            return names(pattern).anyMatch(unknowns::contains);
        }
    }

    /** Every name in a written type. */
    static Stream<String> names(Expression type) {
        if (type instanceof Subscript generic) {
            return generic.indices().stream().flatMap(TypeTable::names);
        } else if (type instanceof Infix union) {
            return Stream.concat(names(union.left()), names(union.right()));
        }
        return type instanceof Identifier identifier ? Stream.of(identifier.name()) : Stream.empty();
    }
}
