package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.Conditional;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Retype;
import dev.runline.compiler.kal.typed.model.Node.TypeTest;
import dev.runline.compiler.kal.typed.model.Node.Unwrap;
import dev.runline.compiler.kal.typed.model.Node.Wrap;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Which values fit which types, and the nodes that test and convert them. */
final class Conversions {
    static final Node TRUE = Known.of(true);
    static final Node FALSE = Known.of(false);

    private Conversions() {}

    /** A subtype fits, and so does an int where a float is wanted. */
    static boolean fits(KalType from, KalType to) {
        return from.isSubtypeOf(to) || (from.equals(Primitive.INT) && Primitive.FLOAT.isSubtypeOf(to));
    }

    /** The type for a mix of the two: the wider one, their nearest common class, or else their union. */
    static KalType common(KalType a, KalType b) {
        if (fits(a, b)) {
            return b;
        }
        return a.lineage().stream()
                .filter(ancestor -> fits(b, ancestor))
                .findFirst()
                .orElseGet(() -> Union.of(List.of(a, b)));
    }

    /** What a value of the type is if it passes the test; empty if none can. */
    static Optional<KalType> within(KalType type, KalType tested) {
        return union(Stream.concat(
                type.members().stream().filter(member -> member.isSubtypeOf(tested)),
                tested.members().stream().filter(member -> member.isSubtypeOf(type))));
    }

    /** What a value of the type is if it fails the test; empty if none can. */
    static Optional<KalType> without(KalType type, KalType tested) {
        return union(type.members().stream().filter(member -> !member.isSubtypeOf(tested)));
    }

    /** The role completes "... must be int". */
    static Node convert(Place place, Node value, KalType to, String role) {
        if (!fits(value.type(), to)) {
            throw new TypeError(place, mismatch(role, value.type(), to));
        }
        return convert(place, value, to);
    }

    static String mismatch(String role, KalType from, KalType to) {
        String problem = role + " must be " + to + ", but this is " + from;
        if (without(from, Primitive.NIL).filter(rest -> fits(rest, to)).isPresent()) {
            return problem + ", which may be nil; narrow it with 'is' first";
        }
        boolean truncates = from.equals(Primitive.FLOAT) && to.equals(Primitive.INT);
        return problem + (truncates ? "; int(x) truncates, and '//' divides ints" : "");
    }

    /** The value fits the type. */
    static Node convert(Place place, Node value, KalType to) {
        boolean promoted = !value.type().isSubtypeOf(to);
        return cast(place, promoted ? new BuiltIn(place, Primitive.FLOAT, "__float__", List.of(value)) : value, to);
    }

    /** Changes the representation of a value that is known to have the other type too, be that wider or narrower. */
    static Node cast(Place place, Node value, KalType to) {
        KalType from = value.type();
        if (from.equals(to)) {
            return value;
        }
        if (!(to instanceof Union union)) {
            return from instanceof Union ? new Unwrap(to, value) : new Retype(to, value);
        }
        List<KalType> possible = union.members().stream()
                .filter(member -> within(from, member).isPresent())
                .toList();
        Steps steps = new Steps();
        Node held = possible.size() > 1 ? steps.hold(value) : value;
        List<Node> wrapped = possible.stream()
                .<Node>map(member -> new Wrap(place, union, cast(place, held, member)))
                .toList();
        return steps.then(choose(place, held, possible, wrapped));
    }

    /** The result that stands beside the first type that the value has, which is at least one of them. */
    static Node choose(Place place, Node held, List<KalType> types, List<Node> results) {
        Node choice = results.get(results.size() - 1);
        for (int i = results.size() - 2; i >= 0; i--) {
            choice = new Conditional(choice.type(), test(place, held, types.get(i)), results.get(i), choice);
        }
        return choice;
    }

    /** Whether the value has that type. */
    static Node test(Place place, Node value, KalType tested) {
        Steps steps = new Steps();
        Node held = steps.hold(value);
        if (value.type().isSubtypeOf(tested)) {
            return steps.then(TRUE);
        }
        Node any = FALSE;
        for (KalType member : value.type().members()) {
            Node passes = member.isSubtypeOf(tested) ? TRUE : FALSE;
            for (KalType subclass : tested.members()) {
                if (!subclass.equals(member) && subclass.isSubtypeOf(member)) {
                    passes = or(passes, new TypeTest(place, cast(place, held, member), subclass));
                }
            }
            if (!passes.equals(FALSE)) {
                any = or(any, value.type() instanceof Union ? and(new TypeTest(place, held, member), passes) : passes);
            }
        }
        return steps.then(any);
    }

    static Node and(Node left, Node right) {
        return right.equals(TRUE) ? left : new Conditional(Primitive.BOOL, left, right, FALSE);
    }

    static Node or(Node left, Node right) {
        return left.equals(FALSE) ? right : new Conditional(Primitive.BOOL, left, TRUE, right);
    }

    static Node not(Place place, Node truth) {
        return new BuiltIn(place, Primitive.BOOL, "__eq__", List.of(truth, FALSE));
    }

    private static Optional<KalType> union(Stream<KalType> members) {
        return Optional.of(members.toList()).filter(list -> !list.isEmpty()).map(Union::of);
    }
}
