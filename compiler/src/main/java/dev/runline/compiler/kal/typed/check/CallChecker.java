package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.Actuals.Actual;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Application;
import dev.runline.compiler.kal.typed.syntax.Expression.CallArgument;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Infix;
import dev.runline.compiler.kal.typed.syntax.Expression.Member;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Finds out what a call means: a function, a method, a constructor, a conversion or an object with __call__. */
final class CallChecker {
    private final Tables tables;
    private final Environment environment;
    private final Function<Expression, Node> values;

    CallChecker(Tables tables, Environment environment, Function<Expression, Node> values) {
        this.tables = tables;
        this.environment = environment;
        this.values = values;
    }

    /** A variable hides a type of its name. */
    boolean isType(Expression expression) {
        Expression head = expression instanceof Subscript generic ? generic.target() : expression;
        return head instanceof Identifier name
                && environment.variable(name).isEmpty()
                && (environment.bindings.containsKey(name.name()) || tables.types.isVisible(name));
    }

    Node check(Application call) {
        Place place = call.place();
        Expression callee = call.callee();
        List<Expression> typeArguments = List.of();
        if (isType(callee)) {
            return construct(place, callee, actuals(call, typeArguments));
        }
        if (callee instanceof Subscript generic && namesTypes(generic.indices())) {
            callee = generic.target();
            typeArguments = generic.indices();
        }
        if (callee instanceof Member method) {
            return method(method, call, typeArguments);
        } else if (callee instanceof Identifier function
                && environment.variable(function).isEmpty()) {
            return function(place, function.name(), actuals(call, typeArguments));
        }
        return tables.members.call(place, values.apply(callee), "__call__", actuals(call, typeArguments));
    }

    private boolean namesTypes(List<Expression> indices) {
        Expression first = indices.get(0);
        return first instanceof Infix union ? namesTypes(List.of(union.left())) : isType(first);
    }

    private Actuals actuals(Application call, List<Expression> typeArguments) {
        List<Actual> all = new ArrayList<>();
        for (CallArgument argument : call.arguments()) {
            all.add(new Actual(argument.keyword(), argument.value().place(), values.apply(argument.value())));
        }
        return new Actuals(tables.types.resolve(typeArguments, environment.bindings), all);
    }

    private Node construct(Place place, Expression callee, Actuals actuals) {
        KalType type = callee instanceof Identifier bare
                        && !environment.bindings.containsKey(bare.name())
                        && !tables.types.parametersOf(bare.name()).isEmpty()
                ? tables.constructors.infer(place, bare.name(), actuals)
                : tables.types.resolve(callee, environment.bindings);
        if (type instanceof Composite composite) {
            return tables.constructors.construct(place, composite, actuals);
        } else if (type instanceof ArrayOf array) {
            return tables.constructors.array(place, array, actuals);
        } else if (actuals.all().isEmpty()) {
            return new Zero(type);
        }
        Node value = only(place, type.toString(), actuals);
        return value.type().equals(type) ? value : tables.members.call(place, value, "__" + type + "__", Actuals.NONE);
    }

    private Node function(Place place, String name, Actuals actuals) {
        List<Template> candidates = tables.defs.functions(place, name);
        boolean builtIn = Set.of("print", "len", "abs").contains(name);
        if (builtIn && tables.overloads.tryToChoose(place, candidates, actuals).isEmpty()) {
            return name.equals("print")
                    ? print(place, actuals)
                    : tables.members.call(place, only(place, name, actuals), "__" + name + "__", Actuals.NONE);
        } else if (candidates.isEmpty()) {
            throw new TypeError(place, "unknown function '" + name + "'");
        }
        return tables.overloads.call(place, tables.overloads.choose(place, candidates, actuals), null, actuals, false);
    }

    private Node print(Place place, Actuals actuals) {
        if (actuals.hasKeywords()) {
            throw new TypeError(place, "print has no named parameters; write(text) prints without a line break");
        }
        Steps steps = new Steps();
        List<Node> texts = new ArrayList<>();
        actuals.all().forEach(actual -> texts.add(steps.hold(tables.members.text(actual.place(), actual.value()))));
        for (int i = 0; i < texts.size(); i++) {
            steps.add(i == 0 ? Zero.NIL : write(place, Known.of(" ")));
            steps.add(write(place, texts.get(i)));
        }
        return steps.then(write(place, Known.of("\n")));
    }

    private static Node write(Place place, Node text) {
        return new BuiltIn(place, Primitive.NIL, "write", List.of(text));
    }

    private static Node only(Place place, String callee, Actuals actuals) {
        actuals.positions(place, callee, List.of(new Variable(place, "value", null, null)));
        return actuals.values().get(0);
    }

    private Node method(Member method, Application call, List<Expression> typeArguments) {
        Place place = method.place();
        Expression target = method.target();
        if (isSuper(target)) {
            Node self = environment
                    .variable(new Identifier(place, "self"))
                    .map(Read::new)
                    .orElse(null);
            if (self == null || self.type().lineage().size() < 2) {
                throw new TypeError(target.place(), "'super' is only for the methods of a class that has a superclass");
            }
            return exactly(self.type().lineage().get(1), method, self, actuals(call, typeArguments));
        } else if (!isType(target)) {
            return tables.members.call(place, values.apply(target), method.name(), actuals(call, typeArguments));
        }
        KalType type = tables.types.resolve(target, environment.bindings);
        Actuals actuals = actuals(call, typeArguments);
        List<Template> statics = methods(type, method.name(), false);
        if (!statics.isEmpty()) {
            return tables.overloads.call(place, tables.overloads.choose(place, statics, actuals), null, actuals, false);
        } else if (actuals.all().isEmpty()
                || !actuals.values().get(0).type().lineage().contains(type)) {
            throw new TypeError(place, type + " has no static method '" + method.name() + "'");
        }
        // As in Python, Shape.name(self) is Shape's own method.
        Actuals rest = new Actuals(
                actuals.typeArguments(), actuals.all().subList(1, actuals.all().size()));
        return exactly(type, method, actuals.values().get(0), rest);
    }

    /** Calls the type's own or inherited method, whatever the class of the receiver. */
    private Node exactly(KalType type, Member method, Node receiver, Actuals actuals) {
        Place place = method.place();
        if (method.name().equals("__init__") && type instanceof Composite composite) {
            Steps steps = new Steps();
            Node self = type.isRecord() ? receiver : steps.hold(receiver);
            return steps.then(tables.constructors.initialize(place, composite, self, actuals));
        }
        List<Template> candidates = methods(type, method.name(), true);
        if (candidates.isEmpty()) {
            throw new TypeError(place, type + " has no method '" + method.name() + "'");
        }
        return tables.overloads.call(
                place, tables.overloads.choose(place, candidates, actuals), receiver, actuals, false);
    }

    private List<Template> methods(KalType type, String name, boolean withSelf) {
        return tables.defs.methods(type, name).stream()
                .filter(found -> found.def().hasSelf() == withSelf)
                .toList();
    }

    private static boolean isSuper(Expression target) {
        Expression word = target instanceof Application call && call.arguments().isEmpty() ? call.callee() : target;
        return word instanceof Identifier name && name.name().equals("super");
    }
}
