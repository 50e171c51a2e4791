package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A function or a method as a lookup finds it, before its own type parameters are known.
 *
 * @param owner the type that has the method
 * @param bindings for the type parameters of the owner
 */
record Template(Def def, @Nullable KalType owner, Map<String, KalType> bindings) {
    String name() {
        return (owner == null ? "" : owner + ".") + def.name();
    }

    boolean inPrelude() {
        return PreludeFile.contains(def.place());
    }

    boolean isGeneric() {
        return !def.typeParameters().isEmpty();
    }

    boolean isAbstract() {
        return def.body() == null && !inPrelude();
    }

    /** A constructor is chosen by the class that is named, and does not override. */
    boolean isVirtual() {
        return def.hasSelf()
                && owner instanceof Composite
                && owner.isObject()
                && !def.name().equals("__init__");
    }
}
