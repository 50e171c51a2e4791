package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Union;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What is known at a point of a function: whether it can be reached, and which variables are narrowed to what. */
record Facts(boolean reachable, Map<Local, KalType> narrowed) {
    static final Facts NONE = new Facts(true, Map.of());
    static final Facts UNREACHABLE = new Facts(false, Map.of());

    KalType typeOf(Local variable) {
        return narrowed.getOrDefault(variable, variable.type());
    }

    Facts with(Local variable, KalType type) {
        Map<Local, KalType> changed = new HashMap<>(narrowed);
        changed.put(variable, type);
        changed.remove(variable, variable.type());
        return new Facts(reachable, changed);
    }

    /** What holds where two paths meet. */
    Facts join(Facts other) {
        if (!reachable || !other.reachable) {
            return reachable ? this : other;
        }
        Map<Local, KalType> both = new HashMap<>();
        narrowed.forEach((variable, type) -> {
            both.put(variable, Union.of(List.of(type, other.typeOf(variable))));
            both.remove(variable, variable.type());
        });
        return new Facts(true, both);
    }
}
