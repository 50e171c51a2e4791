package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.Actuals.Actual;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.ElementOf;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.NewArray;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Application;
import dev.runline.compiler.kal.typed.syntax.Expression.ArrayLiteral;
import dev.runline.compiler.kal.typed.syntax.Expression.Identifier;
import dev.runline.compiler.kal.typed.syntax.Expression.Infix;
import dev.runline.compiler.kal.typed.syntax.Expression.Member;
import dev.runline.compiler.kal.typed.syntax.Expression.Prefix;
import dev.runline.compiler.kal.typed.syntax.Expression.Query;
import dev.runline.compiler.kal.typed.syntax.Expression.Scalar;
import dev.runline.compiler.kal.typed.syntax.Expression.Subscript;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Gives expressions their types, and finds what a condition says about variables. */
final class ExpressionChecker {
    private final Tables tables;
    private final Environment environment;
    private final Queries queries;
    private final CallChecker calls;

    /** A condition, and what holds after each of its outcomes. */
    record Outcomes(Node node, Facts ifTrue, Facts ifFalse) {}

    ExpressionChecker(Tables tables, Environment environment) {
        this.tables = tables;
        this.environment = environment;
        this.queries = new Queries(tables.types, tables.defs, environment.bindings);
        this.calls = new CallChecker(tables, environment, this::check);
    }

    /** The role completes "... must be int". */
    Node check(Expression expression, KalType wanted, String role) {
        return Conversions.convert(expression.place(), checkFor(expression, wanted), wanted, role);
    }

    /** The type is only a hint, from which an array literal takes that of its elements. */
    Node checkFor(Expression expression, KalType hint) {
        List<KalType> arrays =
                hint.members().stream().filter(ArrayOf.class::isInstance).toList();
        if (expression instanceof ArrayLiteral literal && arrays.size() == 1 && arrays.get(0) instanceof ArrayOf type) {
            return array(
                    literal.place(),
                    type,
                    literal.elements().stream()
                            .map(element -> check(element, type.element(), "an element"))
                            .toList());
        }
        return check(expression);
    }

    Node check(Expression expression) {
        Place place = expression.place();
        if (expression instanceof Scalar scalar) {
            return Known.of(scalar.value());
        } else if (expression instanceof Query query) {
            return constant(place, queries.answer(query.question()));
        } else if (expression instanceof Application call) {
            return calls.check(call);
        } else if (isNil(expression)) {
            return Zero.NIL;
        } else if (calls.isType(expression)) {
            throw new TypeError(place, "expected a value, but this is a type");
        } else if (expression instanceof Identifier name) {
            Local variable = variable(name);
            return Conversions.cast(place, new Read(variable), environment.facts.typeOf(variable));
        } else if (expression instanceof Member member) {
            return tables.members.field(place, check(member.target()), member.name());
        } else if (expression instanceof Subscript item) {
            return tables.magic.index(place, check(item.target()), indices(item));
        } else if (isLogical(expression)) {
            return condition(expression).node();
        } else if (expression instanceof Prefix prefix) {
            return tables.magic.prefix(place, prefix.operator(), check(prefix.operand()));
        } else if (expression instanceof Infix infix) {
            return tables.magic.infix(place, infix.operator(), check(infix.left()), check(infix.right()));
        }
        List<Node> elements =
                ((ArrayLiteral) expression).elements().stream().map(this::check).toList();
        KalType element = elements.stream()
                .map(Node::type)
                .reduce(Conversions::common)
                .orElseThrow(() -> new TypeError(place, "nothing gives the type of this array; write array[T](0)"));
        return array(place, new ArrayOf(element), elements);
    }

    Local variable(Identifier name) {
        return environment.variable(name).orElseThrow(() -> {
            boolean isFunction =
                    !tables.defs.functions(name.place(), name.name()).isEmpty();
            return new TypeError(
                    name.place(),
                    isFunction
                            ? "the function '" + name.name() + "' is not a value; call it"
                            : "unknown variable '" + name.name() + "'");
        });
    }

    Actuals indices(Subscript item) {
        return new Actuals(
                List.of(),
                item.indices().stream()
                        .map(index -> new Actual(null, index.place(), check(index)))
                        .toList());
    }

    Outcomes condition(Expression expression) {
        Facts facts = environment.facts;
        Place place = expression.place();
        Optional<Expression> question = question(expression);
        if (question.isPresent()) {
            boolean holds = queries.truth(question.get());
            return new Outcomes(Known.of(holds), holds ? facts : Facts.UNREACHABLE, holds ? Facts.UNREACHABLE : facts);
        } else if (!isLogical(expression)) {
            // Nil is false, so a variable that is true is not nil.
            Node value = check(expression);
            Facts ifTrue = narrowed(expression, Conversions.without(value.type(), Primitive.NIL));
            return new Outcomes(
                    tables.members.truth(place, value), value.type() instanceof Union ? ifTrue : facts, facts);
        } else if (expression instanceof Prefix not) {
            return negated(place, condition(not.operand()));
        }
        Infix infix = (Infix) expression;
        return switch (infix.operator()) {
            case "and" -> {
                Outcomes left = condition(infix.left());
                Outcomes right = conditionGiven(left.ifTrue(), infix.right());
                yield new Outcomes(
                        Conversions.and(left.node(), right.node()),
                        right.ifTrue(),
                        left.ifFalse().join(right.ifFalse()));
            }
            case "or" -> {
                Outcomes left = condition(infix.left());
                Outcomes right = conditionGiven(left.ifFalse(), infix.right());
                yield new Outcomes(
                        Conversions.or(left.node(), right.node()), left.ifTrue().join(right.ifTrue()), right.ifFalse());
            }
            case "!=" -> negated(place, typeTest(infix));
            default -> typeTest(infix);
        };
    }

    /** A query, or a comparison of its answer with another one or a literal, as in {@code {{ T.size }} > 8}. */
    private Optional<Expression> question(Expression condition) {
        if (condition instanceof Infix infix) {
            List<Expression> sides = List.of(infix.left(), infix.right());
            if (sides.stream().anyMatch(Query.class::isInstance)
                    && sides.stream().allMatch(side -> side instanceof Query || side instanceof Scalar)
                    && check(infix.left()) instanceof Known left
                    && check(infix.right()) instanceof Known right
                    && left.type().equals(right.type())
                    && infix.operator().matches(left.value() instanceof Long ? "[=!]=|[<>]=?" : "[=!]=")) {
                Place place = infix.place();
                return Optional.of(new Infix(
                        place, infix.operator(), new Scalar(place, left.value()), new Scalar(place, right.value())));
            }
        }
        return condition instanceof Query query ? Optional.of(query.question()) : Optional.empty();
    }

    private Outcomes conditionGiven(Facts given, Expression expression) {
        Facts before = environment.facts;
        environment.facts = given;
        Outcomes outcomes = given.reachable() ? condition(expression) : new Outcomes(Conversions.FALSE, given, given);
        environment.facts = before;
        return outcomes;
    }

    private static Outcomes negated(Place place, Outcomes outcomes) {
        return new Outcomes(
                Conversions.not(place, outcomes.node()),
                /* ifTrue= */ outcomes.ifFalse(),
                /* ifFalse= */ outcomes.ifTrue());
    }

    private Outcomes typeTest(Infix test) {
        Node value = check(test.left());
        KalType tested = tables.types.resolve(test.right(), environment.bindings);
        return new Outcomes(
                Conversions.test(test.place(), value, tested),
                narrowed(test.left(), Conversions.within(value.type(), tested)),
                narrowed(test.left(), Conversions.without(value.type(), tested)));
    }

    /** Only a variable is narrowed, since any call may change a field. Without a type, the outcome cannot happen. */
    private Facts narrowed(Expression subject, Optional<KalType> type) {
        return type.map(known -> environment
                        .variable(subject)
                        .map(variable -> environment.facts.with(variable, known))
                        .orElse(environment.facts))
                .orElse(Facts.UNREACHABLE);
    }

    /** {@code x == nil} is one too: it means {@code x is nil}. */
    private static boolean isLogical(Expression expression) {
        if (expression instanceof Infix infix) {
            return Set.of("and", "or", "is").contains(infix.operator())
                    || (Set.of("==", "!=").contains(infix.operator()) && isNil(infix.right()));
        }
        return expression instanceof Prefix prefix && prefix.operator().equals("not");
    }

    private static boolean isNil(Expression expression) {
        return expression instanceof Identifier identifier && identifier.name().equals("nil");
    }

    /** In the running program a type is its name, and a list is an array of names. */
    private static Node constant(Place place, Object answer) {
        if (answer instanceof List<?> list) {
            List<Node> names =
                    list.stream().<Node>map(item -> Known.of(item.toString())).toList();
            return array(place, new ArrayOf(Primitive.STR), names);
        }
        return Known.of(answer instanceof KalType ? answer.toString() : answer);
    }

    private static Node array(Place place, ArrayOf type, List<Node> elements) {
        Steps steps = new Steps();
        Node array = steps.copy(new NewArray(place, type, Known.of((long) elements.size())));
        for (int i = 0; i < elements.size(); i++) {
            Node element = new ElementOf(place, type.element(), array, Known.of((long) i));
            steps.add(new Store(element, Conversions.convert(place, elements.get(i), type.element(), "an element")));
        }
        return steps.then(array);
    }
}
