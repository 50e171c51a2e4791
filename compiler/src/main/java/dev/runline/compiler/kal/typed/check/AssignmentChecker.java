package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.Actuals.Actual;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.ElementOf;
import dev.runline.compiler.kal.typed.model.Node.FieldOf;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.Unwrap;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Member;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import dev.runline.compiler.kal.typed.syntax.Statement.Assignment;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Declarations of variables, and assignments to variables, fields and elements. */
final class AssignmentChecker {
    private final Tables tables;
    private final Environment environment;
    private final ExpressionChecker expressions;

    AssignmentChecker(Tables tables, Environment environment, ExpressionChecker expressions) {
        this.tables = tables;
        this.environment = environment;
        this.expressions = expressions;
    }

    Node declare(Variable variable) {
        Expression written = variable.type();
        Expression initial = variable.initial();
        if (written == null) {
            // A copy of a narrowed union is that union, narrowed, so that a cursor can move on to nil.
            Node value = expressions.check(requireNonNull(initial));
            KalType type = environment
                    .variable(initial)
                    .map(Local::type)
                    .filter(Union.class::isInstance)
                    .orElse(value.type());
            return store(
                    initial.place(), environment.declare(variable.place(), new Local(variable.name(), type)), value);
        }
        KalType type = tables.types.resolve(written, environment.bindings);
        Node value = initial == null ? new Zero(type) : expressions.check(initial, type, "'" + variable.name() + "'");
        return new Store(new Read(environment.declare(variable.place(), new Local(variable.name(), type))), value);
    }

    Node assign(Assignment assignment) {
        Expression target = assignment.target();
        if (target instanceof Identifier name) {
            Local variable = expressions.variable(name);
            if (variable.isSelf()) {
                throw new TypeError(name.place(), "'self' cannot be assigned; assign its fields");
            }
            Node value = value(assignment, () -> expressions.check(name), variable.type());
            return store(assignment.value().place(), variable, value);
        } else if (target instanceof Subscript item) {
            return assignItem(assignment, item);
        } else if (target instanceof Member member) {
            return assignInPlace(assignment, expressions.check(member), "'" + member.name() + "'");
        }
        throw new TypeError(target.place(), "only a variable, a field or an element can be assigned");
    }

    /** A union is narrowed to what it was given. */
    private Node store(Place place, Local variable, Node value) {
        Node converted = Conversions.convert(place, value, variable.type(), "'" + variable.name() + "'");
        KalType given = value.type().isSubtypeOf(variable.type()) ? value.type() : Primitive.FLOAT;
        environment.facts =
                environment.facts.with(variable, variable.type() instanceof Union ? given : variable.type());
        return new Store(new Read(variable), converted);
    }

    private Node assignItem(Assignment assignment, Subscript item) {
        Place place = item.place();
        Node container = expressions.check(item.target());
        Actuals indices = expressions.indices(item);
        if (tables.magic.isElement(container, indices)) {
            return assignInPlace(assignment, tables.magic.index(place, container, indices), "an element");
        }
        Steps steps = new Steps();
        boolean isCompound = !assignment.operator().isEmpty();
        Node target = isCompound ? pinContainer(steps, container) : container;
        Actuals keys = isCompound ? indices.heldIn(steps) : indices;
        Node value = steps.hold(value(assignment, () -> tables.magic.index(place, target, keys), Primitive.NIL));
        List<Actual> arguments = new ArrayList<>(keys.all());
        arguments.add(new Actual(null, assignment.value().place(), value));
        return steps.then(tables.magic.callItem(place, target, "__setitem__", new Actuals(List.of(), arguments)));
    }

    private Node assignInPlace(Assignment assignment, Node written, String role) {
        if (!isInPlace(written)) {
            throw new TypeError(
                    assignment.target().place(),
                    "this would change only a copy; put the value in a variable, and narrow it if it is a union");
        }
        Steps steps = new Steps();
        Node target = assignment.operator().isEmpty() ? written : pin(steps, written);
        Node value = value(assignment, () -> target, target.type());
        return steps.then(
                new Store(target, Conversions.convert(assignment.value().place(), value, target.type(), role)));
    }

    private Node value(Assignment assignment, Supplier<Node> old, KalType hint) {
        return assignment.operator().isEmpty()
                ? expressions.checkFor(assignment.value(), hint)
                : tables.magic.infix(
                        assignment.place(), assignment.operator(), old.get(), expressions.check(assignment.value()));
    }

    private static boolean isInPlace(Node node) {
        if (node instanceof FieldOf field) {
            return field.target().type().isObject() || isInPlace(field.target());
        }
        return node instanceof Unwrap member
                ? isInPlace(member.union())
                : node instanceof Read || node instanceof ElementOf;
    }

    /** The same place in memory, with the calls and the indices on the way to it evaluated once. */
    private static Node pin(Steps steps, Node node) {
        if (node instanceof FieldOf field) {
            return new FieldOf(field.place(), pinContainer(steps, field.target()), field.field());
        } else if (node instanceof ElementOf element) {
            return new ElementOf(
                    element.place(), element.type(), steps.hold(element.array()), steps.hold(element.index()));
        }
        return node;
    }

    private static Node pinContainer(Steps steps, Node container) {
        return container.type().isRecord() && isInPlace(container) ? pin(steps, container) : steps.hold(container);
    }
}
