package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.check.Actuals.Actual;
import dev.runline.compiler.kal.typed.check.Overloads.Match;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Composite.Field;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.FieldOf;
import dev.runline.compiler.kal.typed.model.Node.NewArray;
import dev.runline.compiler.kal.typed.model.Node.NewObject;
import dev.runline.compiler.kal.typed.model.Node.Sequence;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Calls of a record, a class or an array type. */
final class Constructors {
    private final TypeTable types;
    private final DefTable defs;
    private final Specializer specializer;
    private final Overloads overloads;

    Constructors(TypeTable types, DefTable defs, Specializer specializer, Overloads overloads) {
        this.types = types;
        this.defs = defs;
        this.specializer = specializer;
        this.overloads = overloads;
    }

    /** The instance of a generic type that is called without its type arguments. */
    KalType infer(Place place, String name, Actuals actuals) {
        List<String> unknowns = types.parametersOf(name);
        if (!(types.open(place, name) instanceof Composite open)) {
            throw new TypeError(place, "an array needs the type of its elements, as in array[int](3)");
        }
        List<Template> initializers = initializers(open);
        List<Variable> parameters = initializers.stream()
                .map(initializer -> initializer.def().parameters())
                .min(Comparator.comparing(list -> list.size() != actuals.all().size()))
                .orElseGet(() -> declarations(open));
        return types.named(place, name, overloads.infer(place, name, unknowns, parameters, actuals, Map.of()));
    }

    Node array(Place place, ArrayOf type, Actuals actuals) {
        actuals.positions(place, type.toString(), List.of(new Variable(place, "length", null, null)));
        Actual length = actuals.all().get(0);
        return new NewArray(
                place, type, Conversions.convert(length.place(), length.value(), Primitive.INT, "a length"));
    }

    Node construct(Place place, Composite type, Actuals written) {
        if (type.declaration().isAbstract()) {
            throw new TypeError(place, type + " is abstract; make an object of one of its subclasses");
        }
        if (type.isObject()) {
            specializer.construct(type);
        }
        Steps steps = new Steps();
        Actuals actuals = written.heldIn(steps);
        Node value = steps.copy(type.isObject() ? new NewObject(type) : new Zero(type));
        List<Integer> given = initializers(type).isEmpty()
                ? actuals.positions(place, type.toString(), declarations(type))
                : List.of();
        for (Field field : type.fields()) {
            if (field.declaration().initial() != null && !given.contains(field.index())) {
                Node initial = specializer.defaultValue(place, field.declaration(), TypeTable.bindings(field.owner()));
                steps.add(new Store(new FieldOf(place, value, field), initial));
            }
        }
        steps.add(initialize(place, type, value, actuals));
        return steps.then(value);
    }

    /** Runs the type's {@code __init__} on the value, or without one sets the fields in order. */
    Node initialize(Place place, Composite type, Node value, Actuals actuals) {
        List<Template> initializers = initializers(type);
        if (!initializers.isEmpty()) {
            Match match = overloads.choose(place, initializers, actuals);
            return overloads.call(place, match, value, actuals, false);
        }
        List<Integer> positions = actuals.positions(place, type.toString(), declarations(type));
        List<Node> stores = new ArrayList<>();
        for (Actual actual : actuals.all()) {
            Field field = type.fields().get(positions.get(stores.size()));
            String role = "'" + field.name() + "' of " + type;
            Node converted = Conversions.convert(actual.place(), actual.value(), field.type(), role);
            stores.add(new Store(new FieldOf(place, value, field), converted));
        }
        return new Sequence(stores);
    }

    /** A class's own hide those of its superclasses, which would leave its fields unset. */
    private List<Template> initializers(Composite type) {
        List<Template> all = defs.methods(type, "__init__");
        return all.stream()
                .filter(found -> Objects.equals(found.owner(), all.get(0).owner()))
                .toList();
    }

    private static List<Variable> declarations(Composite type) {
        return type.fields().stream().map(Field::declaration).toList();
    }
}
