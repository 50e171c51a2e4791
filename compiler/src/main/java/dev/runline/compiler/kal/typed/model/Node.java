package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import java.util.List;

/**
 * The typed tree. Names and overloads are resolved, and operators, conversions and constructors are spelled out in
 * these few forms. A statement is a node of the type nil. A place is where the program stops if the node fails.
 */
public sealed interface Node {
    default KalType type() {
        return Primitive.NIL;
    }

    record Zero(KalType type) implements Node {
        public static final Node NIL = new Zero(Primitive.NIL);
    }

    /** The value is a Long, a Double, a Boolean or a String. */
    record Known(KalType type, Object value) implements Node {
        public static Known of(Object value) {
            KalType type = value instanceof Long
                    ? Primitive.INT
                    : value instanceof Double
                            ? Primitive.FLOAT
                            : value instanceof Boolean ? Primitive.BOOL : Primitive.STR;
            return new Known(type, value);
        }
    }

    record Read(Local local) implements Node {
        @Override
        public KalType type() {
            return local.type();
        }
    }

    record FieldOf(Place place, Node target, Composite.Field field) implements Node {
        @Override
        public KalType type() {
            return field.type();
        }
    }

    record ElementOf(Place place, KalType type, Node array, Node index) implements Node {}

    /** A value of one of the union's members, as a value of the union. */
    record Wrap(Place place, Union type, Node value) implements Node {}

    /** The member that a union is known to hold. */
    record Unwrap(KalType type, Node union) implements Node {}

    /** An object as one of a superclass, or of a subclass that it is known to have. */
    record Retype(KalType type, Node object) implements Node {}

    /** Whether a union holds this member, or an object is of this class or one below it. */
    record TypeTest(Place place, Node value, KalType tested) implements Node {
        @Override
        public KalType type() {
            return Primitive.BOOL;
        }
    }

    record NewObject(Composite type) implements Node {}

    record NewArray(Place place, KalType.ArrayOf type, Node length) implements Node {}

    record Invoke(Place place, Routine routine, List<Node> arguments, boolean isVirtual) implements Node {
        @Override
        public KalType type() {
            return routine.result();
        }
    }

    /** A function that the prelude declares without a body, such as "__add__" of two ints. */
    record BuiltIn(Place place, KalType type, String name, List<Node> operands) implements Node {}

    /** The value is evaluated before the target. */
    record Store(Node target, Node value) implements Node {}

    /** Has the value of its last step. */
    record Sequence(List<Node> steps) implements Node {
        @Override
        public KalType type() {
            return steps.isEmpty() ? Primitive.NIL : steps.get(steps.size() - 1).type();
        }
    }

    record Conditional(KalType type, Node condition, Node then, Node otherwise) implements Node {}

    /** {@code continue} goes to the step. */
    record Loop(Node condition, Node body, Node step) implements Node {}

    record Jump(boolean isBreak) implements Node {}

    record Exit(Node result) implements Node {}

    /** A statement with its place, for line tables. */
    record Located(Place place, Node statement) implements Node {}
}
