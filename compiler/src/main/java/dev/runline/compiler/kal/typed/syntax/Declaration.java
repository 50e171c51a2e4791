package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What stands at the top level of a file. */
public sealed interface Declaration {
    /**
     * A function or a method.
     *
     * @param parameters without {@code self}
     * @param body null if it is abstract, or in the prelude if it is the code generator's
     */
    record Def(
            Place place,
            String name,
            List<String> typeParameters,
            boolean hasSelf,
            List<Variable> parameters,
            Expression result,
            @Nullable List<Statement> body)
            implements Declaration {}

    record TypeDef(
            Place place,
            String name,
            List<String> typeParameters,
            boolean isClass,
            boolean isAbstract,
            @Nullable Expression base,
            List<Variable> fields,
            List<Def> methods)
            implements Declaration {}

    record Extension(Expression target, List<Def> methods) implements Declaration {}
}
