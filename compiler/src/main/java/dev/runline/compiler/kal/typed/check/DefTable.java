package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Declaration.Extension;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds functions and methods by name. */
final class DefTable {
    private final TypeTable types;
    private final Map<String, List<Template>> functions = new LinkedHashMap<>();
    private final List<Extension> extensions = new ArrayList<>();
    private final Map<KalType, List<Template>> ownMethods = new HashMap<>();

    DefTable(TypeTable types) {
        this.types = types;
    }

    void declare(Def function) {
        functions
                .computeIfAbsent(function.name(), name -> new ArrayList<>())
                .add(new Template(function, null, Map.of()));
    }

    void declare(Extension extension) {
        extensions.add(extension);
    }

    /** The prelude sees only its own functions, and keeps those that start with two underscores to itself. */
    List<Template> functions(Place from, String name) {
        return functions.getOrDefault(name, List.of()).stream()
                .filter(found ->
                        PreludeFile.contains(from) ? found.inPrelude() : !(found.inPrelude() && name.startsWith("__")))
                .toList();
    }

    /** The type's own first, and then those of each superclass, overridden or not. */
    List<Template> methods(KalType type, String name) {
        return type.lineage().stream()
                .flatMap(owner -> ownMethods(owner).stream())
                .filter(method -> method.def().name().equals(name))
                .toList();
    }

    /** Those of the declaration and of the extensions that apply. */
    List<Template> ownMethods(KalType type) {
        return ownMethods.computeIfAbsent(type, this::collectMethods);
    }

    /** The type that an extension names, with its type parameters left open. */
    KalType target(Extension extension) {
        Expression pattern = pattern(extension);
        List<String> unknowns = unknowns(pattern);
        KalType target =
                types.resolve(pattern, TypeTable.bind(unknowns, TypeTable.placeholders(pattern.place(), unknowns)));
        if (target instanceof Union) {
            throw new TypeError(pattern.place(), "a union cannot be extended; extend each of its members");
        }
        return target;
    }

    private List<Template> collectMethods(KalType type) {
        List<Template> methods = new ArrayList<>();
        if (type instanceof Composite composite) {
            Map<String, KalType> bindings = TypeTable.bindings(composite);
            composite.declaration().methods().forEach(def -> methods.add(new Template(def, type, bindings)));
        }
        for (Extension extension : extensions) {
            match(extension, type)
                    .ifPresent(bindings ->
                            extension.methods().forEach(def -> methods.add(new Template(def, type, bindings))));
        }
        return methods;
    }

    private Optional<Map<String, KalType>> match(Extension extension, KalType type) {
        Expression pattern = pattern(extension);
        if (PreludeFile.contains(pattern.place())
                && pattern instanceof Identifier all
                && all.name().equals("object")) {
            boolean isRoot = type instanceof Composite
                    && type.isObject()
                    && type.lineage().size() == 1;
            return isRoot ? Optional.of(Map.of()) : Optional.empty();
        }
        List<String> unknowns = unknowns(pattern);
        return types.infer(unknowns, List.of(pattern), List.of(type), Map.of())
                .map(arguments -> TypeTable.bind(unknowns, arguments))
                .filter(bindings -> types.resolve(pattern, bindings).equals(type));
    }

    /** "extend Stack" is short for "extend Stack[T]". */
    private Expression pattern(Extension extension) {
        if (extension.target() instanceof Identifier bare
                && !types.parametersOf(bare.name()).isEmpty()) {
            List<Expression> parameters = types.parametersOf(bare.name()).stream()
                    .<Expression>map(name -> new Identifier(bare.place(), name))
                    .toList();
            return new Subscript(bare.place(), bare, parameters);
        }
        return extension.target();
    }

    /** The names that are no types, and those of the type's own parameters even if a type has such a name. */
    private List<String> unknowns(Expression pattern) {
        if (pattern instanceof Subscript generic && generic.target() instanceof Identifier head) {
            List<String> own = types.parametersOf(head.name());
            return TypeTable.names(pattern)
                    .filter(name -> own.contains(name) || !types.has(name))
                    .distinct()
                    .toList();
        }
        return List.of();
    }
}
