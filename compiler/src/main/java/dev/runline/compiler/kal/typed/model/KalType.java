package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Layout.Cell;
import java.util.List;
import java.util.Locale;

/** A type, which prints as its name. Memory that is all zeros is a value of every type. */
public sealed interface KalType permits KalType.Primitive, KalType.ArrayOf, KalType.TypeParameter, Composite, Union {
    /** Of a variable of this type, which for a class or an array is one reference. */
    Layout layout();

    /** The members of a union; for any other type, itself. */
    default List<KalType> members() {
        return List.of(this);
    }

    default List<KalType> typeArguments() {
        return List.of();
    }

    /** The type and then its superclasses, the nearest first. */
    default List<KalType> lineage() {
        return List.of(this);
    }

    /** Whether it is a class or an array, whose zero is an unset reference. */
    default boolean isObject() {
        return false;
    }

    default boolean isRecord() {
        return false;
    }

    default boolean isSubtypeOf(KalType other) {
        return members().stream().allMatch(member -> member.lineage().stream().anyMatch(other.members()::contains));
    }

    enum Primitive implements KalType {
        INT,
        FLOAT,
        BOOL,
        /** Its zero is the empty string. */
        STR,
        NIL;

        @Override
        public Layout layout() {
            return switch (this) {
                case INT -> Layout.of(Cell.INT);
                case FLOAT -> Layout.of(Cell.FLOAT);
                case BOOL -> Layout.of(Cell.BYTE);
                case STR -> Layout.of(Cell.REFERENCE);
                case NIL -> Layout.of();
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    record ArrayOf(KalType element) implements KalType {
        @Override
        public Layout layout() {
            return Layout.of(Cell.REFERENCE);
        }

        @Override
        public List<KalType> typeArguments() {
            return List.of(element);
        }

        @Override
        public boolean isObject() {
            return true;
        }

        @Override
        public String toString() {
            return "array[" + element + "]";
        }
    }

    /** The T of a generic type that a query names without arguments. No value has such a type. */
    record TypeParameter(Place place, String name) implements KalType {
        @Override
        public Layout layout() {
            throw new TypeError(place, "the layout depends on '" + name + "'; give the type its arguments");
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
