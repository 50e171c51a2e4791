package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.typed.model.Layout.Cell;
import dev.runline.compiler.kal.typed.syntax.Declaration.TypeDef;
import dev.runline.compiler.kal.typed.syntax.Statement.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A record or a class, with its type arguments if it is generic. There is one object for each such type. */
public final class Composite implements KalType {
    /** A record travels as one value of the IR, and LLVM is slow on large ones. */
    private static final int MAX_RECORD_SIZE = 4096;

    private final TypeDef declaration;
    private final List<KalType> typeArguments;
    private final String name;
    private final Function<Composite, List<Field>> ownFields;
    private @Nullable Composite superclass;
    private @Nullable List<Field> fields;
    private @Nullable Layout contents;
    private boolean measuring;

    /** The index counts inherited fields too. */
    public record Field(Composite owner, int index, Variable declaration, KalType type) {
        public String name() {
            return declaration.name();
        }

        public int offset() {
            return owner.contents().offsets().get(owner.isObject() ? index + 1 : index);
        }
    }

    /** The fields are asked for when they are first needed, since they may name this very type. */
    public Composite(TypeDef declaration, List<KalType> typeArguments, Function<Composite, List<Field>> ownFields) {
        this.declaration = declaration;
        this.typeArguments = typeArguments;
        this.name = declaration.name() + (typeArguments.isEmpty() ? "" : typeArguments);
        this.ownFields = ownFields;
    }

    public TypeDef declaration() {
        return declaration;
    }

    public Optional<Composite> superclass() {
        return Optional.ofNullable(superclass);
    }

    public void inheritFrom(Composite base) {
        if (base.lineage().contains(this)) {
            throw new TypeError(declaration.place(), name + " inherits from itself");
        }
        superclass = base;
    }

    /** The inherited ones first. */
    public List<Field> fields() {
        if (fields == null) {
            List<Field> all =
                    new ArrayList<>(superclass().map(Composite::fields).orElse(List.of()));
            all.addAll(ownFields.apply(this));
            fields = List.copyOf(all);
        }
        return fields;
    }

    /** The fields; in an object, after a word that points to its descriptor. */
    public Layout contents() {
        if (contents == null) {
            if (measuring) {
                throw new TypeError(declaration.place(), "the record " + name + " contains itself; make it a class");
            }
            measuring = true;
            List<Layout> parts = new ArrayList<>(isObject() ? List.of(Layout.of(Cell.INT)) : List.of());
            fields().forEach(field -> parts.add(field.type().layout()));
            contents = Layout.sequence(parts);
            if (isRecord() && contents.size() > MAX_RECORD_SIZE) {
                throw new TypeError(
                        declaration.place(),
                        "the record " + name + " has more than " + MAX_RECORD_SIZE + " bytes; make it a class");
            }
        }
        return contents;
    }

    @Override
    public Layout layout() {
        return isObject() ? Layout.of(Cell.REFERENCE) : contents();
    }

    @Override
    public List<KalType> typeArguments() {
        return typeArguments;
    }

    @Override
    public List<KalType> lineage() {
        List<KalType> lineage = new ArrayList<>();
        for (Composite type = this; type != null; type = type.superclass) {
            lineage.add(type);
        }
        return lineage;
    }

    @Override
    public boolean isObject() {
        return declaration.isClass();
    }

    @Override
    public boolean isRecord() {
        return !declaration.isClass();
    }

    @Override
    public String toString() {
        return name;
    }
}
