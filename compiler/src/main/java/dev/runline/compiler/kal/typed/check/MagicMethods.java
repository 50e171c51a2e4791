package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.ElementOf;
import dev.runline.compiler.kal.typed.model.Node.FieldOf;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns operators and indexing into calls of magic methods. */
final class MagicMethods {
    private static final Map<String, String> PREFIX = Map.of("-", "__neg__", "+", "__pos__", "~", "__invert__");

    private static final Map<String, String> INFIX = pairs("""
            + add - sub * mul / truediv // floordiv % mod ** pow & and | or ^ xor << lshift >> rshift \
            == eq != ne < lt <= le > gt >= ge""");

    /** What the right operand is asked for if the left one has no method. For the others it is "radd" and so on. */
    private static final Map<String, String> MIRRORED = pairs("eq eq ne ne lt gt le ge gt lt ge le");

    private final Members members;

    MagicMethods(Members members) {
        this.members = members;
    }

    Node prefix(Place place, String operator, Node operand) {
        return members.call(place, operand, requireNonNull(PREFIX.get(operator)), Actuals.NONE);
    }

    Node infix(Place place, String operator, Node left, Node right) {
        return infix(place, operator, left, right, false);
    }

    Node index(Place place, Node target, Actuals indices) {
        if (isElement(target, indices)) {
            KalType element = target.type().typeArguments().get(0);
            return new ElementOf(place, element, target, indices.values().get(0));
        }
        if (target.type() instanceof Union) {
            Steps steps = new Steps();
            Node union = steps.hold(target);
            Actuals held = indices.heldIn(steps);
            return steps.then(Members.forEachMember(place, union, member -> index(place, member, held)));
        }
        return callItem(place, target, "__getitem__", indices);
    }

    /** Calls {@code __getitem__} or {@code __setitem__}, which an array has only if it is extended. */
    Node callItem(Place place, Node target, String method, Actuals arguments) {
        if (target.type() instanceof ArrayOf && !members.hasMethod(target.type(), method)) {
            Actuals.Actual index = arguments.all().get(0);
            Conversions.convert(index.place(), index.value(), Primitive.INT, "an index");
            throw new TypeError(place, "an array takes one index");
        }
        return members.call(place, target, method, arguments);
    }

    /** Whether the indexing is built in, and so can be assigned to without a call of {@code __setitem__}. */
    boolean isElement(Node target, Actuals indices) {
        List<KalType> types = indices.values().stream().map(Node::type).toList();
        return target.type() instanceof ArrayOf && types.equals(List.of(Primitive.INT));
    }

    /** Members of a union are unequal to what they cannot be compared with. */
    private Node infix(Place place, String operator, Node left, Node right, boolean ofUnion) {
        String name = requireNonNull(INFIX.get(operator));
        Optional<Node> direct = members.tryToCall(place, left, "__" + name + "__", right);
        // Crystal and Python 2 know '/' by this name.
        direct = direct.or(
                () -> operator.equals("/") ? members.tryToCall(place, left, "__div__", right) : Optional.empty());
        if (direct.isPresent()) {
            return direct.get();
        }
        if (left.type().equals(Primitive.INT) && right.type().equals(Primitive.FLOAT)) {
            return infix(place, operator, Conversions.convert(place, left, Primitive.FLOAT), right);
        }
        Steps steps = new Steps();
        Node first = steps.hold(left);
        Node second = steps.hold(right);
        if (first.type() instanceof Union) {
            return steps.then(Members.forEachMember(place, first, one -> infix(place, operator, one, second, true)));
        }
        Optional<Node> mirrored =
                members.tryToCall(place, second, "__" + MIRRORED.getOrDefault(name, "r" + name) + "__", first);
        if (mirrored.isPresent()) {
            return steps.then(mirrored.get());
        } else if (second.type() instanceof Union) {
            return steps.then(Members.forEachMember(place, second, one -> infix(place, operator, first, one, true)));
        } else if (operator.equals("!=")) {
            return steps.then(Conversions.not(place, members.truth(place, infix(place, "==", first, second, ofUnion))));
        } else if (operator.equals("==")) {
            return steps.then(defaultEquality(place, first, second, ofUnion));
        }
        throw new TypeError(
                place,
                "there is no '" + operator + "' for " + left.type() + " and " + right.type() + ": " + left.type()
                        + " has no method __" + name + "__(" + right.type() + ")");
    }

    /** Objects are equal only to themselves, and records if their fields are. */
    private Node defaultEquality(Place place, Node left, Node right, boolean ofUnion) {
        if (left.type().isObject()
                && Conversions.within(left.type(), right.type()).isPresent()) {
            return new BuiltIn(place, Primitive.BOOL, "__eq__", List.of(left, right));
        } else if (left.type() instanceof Composite record && record.equals(right.type())) {
            Node all = Conversions.TRUE;
            for (Field field : record.fields()) {
                Node same = infix(place, "==", new FieldOf(place, left, field), new FieldOf(place, right, field));
                all = Conversions.and(all, members.truth(place, same));
            }
            return all;
        } else if (ofUnion) {
            return Conversions.FALSE;
        }
        throw new TypeError(place, left.type() + " and " + right.type() + " cannot be compared");
    }

    private static Map<String, String> pairs(String text) {
        String[] words = text.split(" ", -1);
        return IntStream.range(0, words.length / 2)
                .boxed()
                .collect(Collectors.toMap(i -> words[2 * i], i -> words[2 * i + 1]));
    }
}
