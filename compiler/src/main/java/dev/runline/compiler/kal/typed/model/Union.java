package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.typed.model.KalType.Primitive;
import dev.runline.compiler.kal.typed.model.Layout.Cell;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Two or more types, none a subtype of another. The order in which they were written matters only to its name. */
public final class Union implements KalType {
    /** Tag 0 is what zeroed memory holds, so it goes to nil if possible, and to an unset reference last. */
    private static final Comparator<KalType> BY_TAG = Comparator.<KalType, Boolean>comparing(
                    type -> !type.equals(Primitive.NIL))
            .thenComparing(KalType::isObject)
            .thenComparing(Union::sortKey);

    private final List<KalType> members;
    private final List<KalType> byTag;

    private Union(List<KalType> members) {
        this.members = members;
        this.byTag = members.stream().sorted(BY_TAG).toList();
    }

    /** The smallest type that holds all of these, of which there is at least one. */
    public static KalType of(Collection<? extends KalType> types) {
        List<KalType> all = types.stream()
                .flatMap(type -> type.members().stream())
                .distinct()
                .toList();
        List<KalType> kept = all.stream()
                .filter(type -> type.lineage().stream().skip(1).noneMatch(all::contains))
                .toList();
        return kept.size() == 1 ? kept.get(0) : new Union(kept);
    }

    @Override
    public List<KalType> members() {
        return members;
    }

    /** Whether it is one class or array and nil, and so needs no tag: nil is the null reference. */
    public boolean isNullable() {
        return byTag.size() == 2
                && byTag.get(0).equals(Primitive.NIL)
                && byTag.get(1).isObject();
    }

    public int tag(KalType member) {
        return byTag.indexOf(member);
    }

    public int offset(KalType member) {
        return layout().offsets().get(tag(member));
    }

    /**
     * The tag, then words that the members without references share, then an area for each shape of member with
     * references. So a word is always a reference or never one, and neither stack maps nor the collector read a tag.
     */
    @Override
    public Layout layout() {
        if (isNullable()) {
            return new Layout(List.of(Cell.REFERENCE), List.of(0, 0));
        }
        List<Layout> layouts = byTag.stream().map(KalType::layout).toList();
        int plainWords = layouts.stream()
                .mapToInt(layout -> layout.hasInnerPointers() ? 0 : (layout.size() + Layout.WORD - 1) / Layout.WORD)
                .max()
                .orElseThrow();
        List<Cell> cells = new ArrayList<>(Collections.nCopies(1 + plainWords, Cell.INT));
        Map<List<Cell>, Integer> areas = new HashMap<>();
        List<Integer> offsets = new ArrayList<>();
        for (Layout layout : layouts) {
            if (layout.hasInnerPointers() && !areas.containsKey(layout.cells())) {
                areas.put(layout.cells(), new Layout(cells, List.of()).size());
                cells.addAll(layout.cells());
            }
            offsets.add(areas.getOrDefault(layout.cells(), Layout.WORD));
        }
        return new Layout(cells, offsets);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Union union && byTag.equals(union.byTag);
    }

    @Override
    public int hashCode() {
        return byTag.hashCode();
    }

    @Override
    public String toString() {
        return members.stream().map(KalType::toString).collect(Collectors.joining(" | "));
    }

    /** Like the name, but the same for equal types. */
    private static String sortKey(KalType type) {
        List<KalType> parts = type instanceof Union union ? union.byTag : type.typeArguments();
        String head = type instanceof Union ? "|" : type.toString().split("\\[", -1)[0];
        return head + parts.stream().map(Union::sortKey).toList();
    }
}
