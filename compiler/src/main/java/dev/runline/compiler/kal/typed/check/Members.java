package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.FieldOf;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Sequence;
import dev.runline.compiler.kal.typed.model.Node.TypeTest;
import dev.runline.compiler.kal.typed.model.Node.Unwrap;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.Union;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Fields and method calls. On a union they go to whichever member it holds, so every member must have them. */
final class Members {
    private final DefTable defs;
    private final Overloads overloads;

    Members(DefTable defs, Overloads overloads) {
        this.defs = defs;
        this.overloads = overloads;
    }

    Node field(Place place, Node target, String name) {
        if (target.type() instanceof Union) {
            return forEachMember(place, target, member -> field(place, member, name));
        }
        String hint = hasMethod(target.type(), name) ? "; a method is called with parentheses" : "";
        return new FieldOf(
                place,
                target,
                findField(target.type(), name)
                        .orElseThrow(
                                () -> new TypeError(place, target.type() + " has no field '" + name + "'" + hint)));
    }

    Node call(Place place, Node receiver, String name, Actuals actuals) {
        KalType type = receiver.type();
        if (type instanceof Union) {
            Steps steps = new Steps();
            Node held = holdReceiver(steps, receiver);
            Actuals arguments = actuals.heldIn(steps);
            return steps.then(forEachMember(place, held, member -> call(place, member, name, arguments)));
        }
        List<Template> methods = defs.methods(type, name);
        if (!methods.isEmpty()) {
            return overloads.call(place, overloads.choose(place, methods, actuals), receiver, actuals, true);
        } else if (findField(type, name).isPresent()) {
            return call(place, field(place, receiver, name), "__call__", actuals);
        } else if (name.equals("__bool__") && actuals.all().isEmpty()) {
            return defaultTruth(place, receiver);
        } else if (name.equals("__str__") && actuals.all().isEmpty() && type instanceof Composite record) {
            return defaultText(place, record, receiver);
        }
        throw new TypeError(place, type + " has no method '" + name + "'");
    }

    /** Empty if the receiver has no such method that takes the argument. */
    Optional<Node> tryToCall(Place place, Node receiver, String name, Node argument) {
        Actuals actuals = Actuals.of(place, List.of(argument));
        return overloads
                .tryToChoose(place, defs.methods(receiver.type(), name), actuals)
                .map(match -> overloads.call(place, match, receiver, actuals, true));
    }

    boolean hasMethod(KalType type, String name) {
        return !defs.methods(type, name).isEmpty();
    }

    Node truth(Place place, Node value) {
        return value.type().equals(Primitive.BOOL) ? value : call(place, value, "__bool__", Actuals.NONE);
    }

    Node text(Place place, Node value) {
        return value.type().equals(Primitive.STR) ? value : call(place, value, "__str__", Actuals.NONE);
    }

    /** Builds the use for each member of a union, and picks one when the program runs. */
    static Node forEachMember(Place place, Node union, Function<Node, Node> use) {
        Steps steps = new Steps();
        Node held = holdReceiver(steps, union);
        // Nil goes first, since it is the likeliest cause of an error.
        List<KalType> members = union.type().members().stream()
                .sorted(Comparator.comparing(member -> !member.equals(Primitive.NIL)))
                .toList();
        List<Node> uses = new ArrayList<>();
        for (KalType member : members) {
            try {
                uses.add(use.apply(new Unwrap(member, held)));
            } catch (TypeError error) {
                String cause = member.equals(Primitive.NIL) ? "which may be nil" : "and " + error.getMessage();
                throw new TypeError(
                        place,
                        "the value is " + union.type() + ", " + cause + "; narrow it with 'is' first, in a variable");
            }
        }
        KalType result = Union.of(uses.stream().map(Node::type).toList());
        uses.replaceAll(node -> Conversions.cast(place, node, result));
        return steps.then(Conversions.choose(place, held, members, uses));
    }

    /** A variable stays itself, so that a method can change the record in it. */
    private static Node holdReceiver(Steps steps, Node union) {
        return union instanceof Read ? union : steps.hold(union);
    }

    private Node defaultTruth(Place place, Node value) {
        if (hasMethod(value.type(), "__len__")) {
            return truth(place, call(place, value, "__len__", Actuals.NONE));
        }
        // An object passes the test for its own class, unless the reference is unset.
        return value.type().isObject()
                ? new TypeTest(place, value, value.type())
                : new Sequence(List.of(value, Conversions.TRUE));
    }

    /** As in "Point(x=1, y=2)". */
    private Node defaultText(Place place, Composite record, Node value) {
        Steps steps = new Steps();
        Node held = steps.hold(value);
        Node text = Known.of(record + "(");
        for (Field field : record.fields()) {
            text = join(place, text, Known.of((field.index() == 0 ? "" : ", ") + field.name() + "="));
            text = join(place, text, text(place, new FieldOf(place, held, field)));
        }
        return steps.then(join(place, text, Known.of(")")));
    }

    private Node join(Place place, Node left, Node right) {
        return tryToCall(place, left, "__add__", right).orElseThrow();
    }

    private static Optional<Field> findField(KalType type, String name) {
        List<Field> fields = type instanceof Composite composite ? composite.fields() : List.of();
        return fields.stream().filter(field -> field.name().equals(name)).findFirst();
    }
}
