package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.ExpressionChecker.Outcomes;
import dev.runline.compiler.kal.typed.check.Specializer.Instance;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.Conditional;
import dev.runline.compiler.kal.typed.model.Node.Exit;
import dev.runline.compiler.kal.typed.model.Node.Jump;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Located;
import dev.runline.compiler.kal.typed.model.Node.Loop;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Sequence;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Expression;
import dev.runline.compiler.kal.typed.syntax.Expression.Scalar;
import dev.runline.compiler.kal.typed.syntax.Statement;
import dev.runline.compiler.kal.typed.syntax.Statement.Assignment;
import dev.runline.compiler.kal.typed.syntax.Statement.ExpressionStatement;
import dev.runline.compiler.kal.typed.syntax.Statement.ForLoop;
import dev.runline.compiler.kal.typed.syntax.Statement.IfElse;
import dev.runline.compiler.kal.typed.syntax.Statement.LoopExit;
import dev.runline.compiler.kal.typed.syntax.Statement.Return;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import dev.runline.compiler.kal.typed.syntax.Statement.WhileLoop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/** Checks the statements of one routine, following its control flow. What cannot be reached is not checked. */
final class BodyChecker {
    private final Tables tables;
    private final Routine routine;
    private final Environment environment;
    private final ExpressionChecker expressions;
    private final AssignmentChecker assignments;
    private final Deque<LoopExits> loops = new ArrayDeque<>();

    /** What holds at the {@code break} and {@code continue} statements of a loop. */
    private static final class LoopExits {
        Facts broken = Facts.UNREACHABLE;
        Facts continued = Facts.UNREACHABLE;
    }

    private BodyChecker(Tables tables, Instance instance) {
        this.tables = tables;
        this.routine = instance.routine();
        this.environment = new Environment(instance.bindings());
        this.expressions = new ExpressionChecker(tables, environment);
        this.assignments = new AssignmentChecker(tables, environment, expressions);
    }

    /** Every path through the result ends in an exit. */
    static Node check(Tables tables, Instance instance) {
        BodyChecker checker = new BodyChecker(tables, instance);
        return checker.environment.inBlock(
                () -> checker.body(requireNonNull(instance.template().def().body())));
    }

    private Node body(List<Statement> statements) {
        routine.parameters().forEach(parameter -> environment.declare(routine.place(), parameter));
        Node body = block(statements);
        if (!environment.facts.reachable()) {
            return body;
        } else if (!Primitive.NIL.isSubtypeOf(routine.result())) {
            throw new TypeError(
                    routine.place(), routine.name() + " can reach its end without returning " + routine.result());
        }
        return new Sequence(List.of(body, new Exit(Conversions.cast(routine.place(), Zero.NIL, routine.result()))));
    }

    private Node block(List<Statement> statements) {
        return environment.inBlock(() -> {
            List<Node> steps = new ArrayList<>();
            for (int i = 0; i < statements.size() && environment.facts.reachable(); i++) {
                steps.add(new Located(statements.get(i).place(), statement(statements.get(i))));
            }
            return new Sequence(steps);
        });
    }

    private Node statement(Statement statement) {
        if (statement instanceof Variable variable) {
            return assignments.declare(variable);
        } else if (statement instanceof Assignment assignment) {
            return assignments.assign(assignment);
        } else if (statement instanceof ExpressionStatement evaluation) {
            return expressions.check(evaluation.expression());
        } else if (statement instanceof IfElse choice) {
            return ifElse(choice);
        } else if (statement instanceof WhileLoop loop) {
            return loop(() -> whileCondition(loop.condition()), () -> block(loop.body()), Zero.NIL);
        } else if (statement instanceof ForLoop loop) {
            return forLoop(loop);
        }
        Node jump = statement instanceof LoopExit exit ? loopExit(exit) : exit((Return) statement);
        environment.facts = Facts.UNREACHABLE;
        return jump;
    }

    private Node exit(Return exit) {
        Node value = expressions.checkFor(exit.value(), routine.result());
        if (routine.result().equals(Primitive.NIL) && !value.type().equals(Primitive.NIL)) {
            throw new TypeError(
                    exit.value().place(),
                    routine.name() + " returns nothing; to return this, add '-> " + value.type() + "' to its heading");
        }
        return new Exit(
                Conversions.convert(exit.value().place(), value, routine.result(), "the result of " + routine.name()));
    }

    private Node loopExit(LoopExit exit) {
        LoopExits loop = loops.peek();
        if (loop == null) {
            throw new TypeError(exit.place(), "'" + (exit.isBreak() ? "break" : "continue") + "' is outside a loop");
        } else if (exit.isBreak()) {
            loop.broken = loop.broken.join(environment.facts);
        } else {
            loop.continued = loop.continued.join(environment.facts);
        }
        return new Jump(exit.isBreak());
    }

    private Node ifElse(IfElse choice) {
        Outcomes condition = expressions.condition(choice.condition());
        environment.facts = condition.ifTrue();
        Node then = block(choice.then());
        Facts afterThen = environment.facts;
        environment.facts = condition.ifFalse();
        Node otherwise = block(choice.otherwise());
        environment.facts = environment.facts.join(afterThen);
        return new Conditional(Primitive.NIL, condition.node(), then, otherwise);
    }

    private Outcomes whileCondition(Expression condition) {
        boolean endless = condition instanceof Scalar scalar && scalar.value().equals(true);
        return endless
                ? new Outcomes(Conversions.TRUE, environment.facts, Facts.UNREACHABLE)
                : expressions.condition(condition);
    }

    private Node forLoop(ForLoop loop) {
        Place place = loop.source().place();
        Expression end = loop.end();
        Steps steps = new Steps();
        Node counter;
        Node limit;
        Node item;
        if (end == null) {
            Node source = steps.copy(expressions.check(loop.source()));
            counter = steps.copy(Known.of(0L));
            limit = tables.members.call(place, source, "__len__", Actuals.NONE);
            item = tables.magic.index(place, source, Actuals.of(place, List.of(counter)));
        } else {
            counter = steps.copy(expressions.check(loop.source(), Primitive.INT, "the start of a range"));
            limit = steps.copy(expressions.check(end, Primitive.INT, "the end of a range"));
            item = counter;
        }
        Node more = new BuiltIn(place, Primitive.BOOL, "__lt__", List.of(counter, limit));
        Node advance = new Store(counter, new BuiltIn(place, Primitive.INT, "__add__", List.of(counter, Known.of(1L))));
        Supplier<Node> round = () -> {
            Node variable = new Read(environment.declare(loop.place(), new Local(loop.name(), item.type())));
            return new Sequence(List.of(new Store(variable, item), block(loop.body())));
        };
        return steps.then(loop(
                () -> new Outcomes(more, environment.facts, environment.facts),
                round,
                new Located(loop.place(), advance)));
    }

    /** The loop is checked again with what its end brings back to its start, until that adds nothing. */
    private Node loop(Supplier<Outcomes> test, Supplier<Node> round, Node step) {
        while (true) {
            Facts start = environment.facts;
            Outcomes condition = test.get();
            environment.facts = condition.ifTrue();
            loops.push(new LoopExits());
            Node body = environment.inBlock(round);
            LoopExits exits = loops.pop();
            environment.facts = start.join(environment.facts).join(exits.continued);
            if (environment.facts.equals(start)) {
                environment.facts = condition.ifFalse().join(exits.broken);
                return new Loop(condition.node(), body, step);
            }
        }
    }
}
