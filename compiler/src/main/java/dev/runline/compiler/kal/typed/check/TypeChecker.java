package dev.runline.compiler.kal.typed.check;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.typed.check.Specializer.FirstUse;
import dev.runline.compiler.kal.typed.check.Specializer.Instance;
import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypeError;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import dev.runline.compiler.kal.typed.syntax.Declaration;
import dev.runline.compiler.kal.typed.syntax.Declaration.Def;
import dev.runline.compiler.kal.typed.syntax.Declaration.Extension;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Checks a whole program, and yields its typed tree. */
public final class TypeChecker {
    private static final int MAX_NOTES = 5;

    private final Tables tables = new Tables();

    private TypeChecker() {}

    public static TypedProgram check(String file, List<Declaration> declarations) throws SourceException {
        TypeChecker checker = new TypeChecker();
        try {
            PreludeFile.declarations().forEach(checker::declare);
            declarations.forEach(checker::declare);
            declarations.forEach(new DeclarationChecker(checker.tables)::check);
            Map<Routine, Node> bodies = checker.bodies();
            return checker.tables.specializer.program(checker.main(new Place(file, 1, 1, "")), bodies);
        } catch (TypeError error) {
            throw checker.explain(error);
        }
    }

    private void declare(Declaration declaration) {
        if (declaration instanceof TypeDef type) {
            tables.types.declare(type);
        } else if (declaration instanceof Def function) {
            tables.defs.declare(function);
        } else {
            tables.defs.declare((Extension) declaration);
        }
    }

    private Map<Routine, Node> bodies() {
        Map<Routine, Node> bodies = new LinkedHashMap<>();
        tables.types.measureRecords();
        for (Optional<Instance> next = tables.specializer.next(); next.isPresent(); next = tables.specializer.next()) {
            bodies.put(next.get().routine(), BodyChecker.check(tables, next.get()));
            tables.types.measureRecords();
        }
        tables.types.measureRecords();
        return bodies;
    }

    private Routine main(Place start) {
        List<Template> candidates = tables.defs.functions(start, "main");
        for (Template main : candidates) {
            if (!main.isGeneric() && main.def().parameters().isEmpty()) {
                Routine routine = tables.specializer.specialize(main, List.of()).routine();
                if (Set.of(Primitive.NIL, Primitive.INT).contains(routine.result())) {
                    return routine;
                }
            }
        }
        Place place = candidates.isEmpty() ? start : candidates.get(0).def().place();
        throw new TypeError(place, "a program needs 'def main()' or 'def main() -> int'");
    }

    /** An error in the prelude moves to the program's call. One in a generic says which uses led to it. */
    private SourceException explain(TypeError error) {
        Place place = error.place();
        String problem = String.valueOf(error.getMessage());
        List<String> notes = new ArrayList<>();
        for (FirstUse use : tables.specializer.trail()) {
            String name = use.instance().routine().name();
            if (PreludeFile.contains(place)) {
                place = use.place();
                problem += ", in " + name;
            } else if (!use.instance().bindings().isEmpty()
                    && !PreludeFile.contains(use.place())
                    && notes.size() < MAX_NOTES) {
                notes.add("\n" + use.place() + ": note: in " + name + ", which is used here");
            }
        }
        return new SourceException(place, problem, String.join("", notes));
    }
}
