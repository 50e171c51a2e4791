package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Sequence;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import java.util.ArrayList;
import java.util.List;

/** A sequence under construction, with temporaries for values that are needed later or more than once. */
final class Steps {
    private final List<Node> steps = new ArrayList<>();

    void add(Node step) {
        steps.add(step);
    }

    /** Evaluates the value here, and returns a node that gives it again without effects. */
    Node hold(Node value) {
        // An expression can change a variable only through a method of a record.
        boolean stable =
                value instanceof Read && value.type().members().stream().noneMatch(KalType::isRecord);
        return stable || value instanceof Known || value instanceof Zero ? value : copy(value);
    }

    /** A new temporary that starts with this value. */
    Node copy(Node value) {
        Node temporary = new Read(new Local("tmp", value.type()));
        steps.add(new Store(temporary, value));
        return temporary;
    }

    Node then(Node last) {
        steps.add(last);
        return steps.size() == 1 ? last : new Sequence(steps);
    }
}
