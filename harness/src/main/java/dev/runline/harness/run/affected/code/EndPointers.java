package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A loop over a static array has a pointer to its end, for which the linker keeps only the address. What lies there
 * differs from layout to layout, so such a pointer is counted from the array, if nothing there can be meant instead.
 */
final class EndPointers {
    /** How far past the end it may be, as for a field of the element after the last. */
    private static final int REACH = 64;

    /** The reference at that index of a function's may mean the end of the array. */
    private record Doubt(List<Reference> references, int index, Part array) {}

    private final LinkedFile file;
    private final Layout layout;
    private final List<Doubt> doubts = new ArrayList<>();

    EndPointers(LinkedFile file, Layout layout) {
        this.file = file;
        this.layout = layout;
    }

    /** Marks the data that one function refers to, but for what {@link #settle} must decide. */
    void markAllButDoubtful(List<Reference> references) {
        var arraysByEnd = new TreeMap<Integer, Part>();
        for (Reference reference : references) {
            Part target = isSum(reference) ? layout.at(reference.target()) : null;
            if (target != null && target.kind == Part.Kind.OBJECT && file.symbols.isStatic(target.symbol)) {
                arraysByEnd.put(target.end, target);
            }
        }
        for (int index = 0; index < references.size(); index++) {
            Reference reference = references.get(index);
            Map.Entry<Integer, Part> array = isSum(reference) ? arraysByEnd.floorEntry(reference.target()) : null;
            if (array != null
                    && reference.target() - array.getKey() < REACH
                    && array.getValue().section == reference.section()) {
                doubts.add(new Doubt(references, index, array.getValue()));
            } else if (file.role(reference.section()) == Section.Role.DATA) {
                layout.mark(reference.target());
            }
        }
    }

    private boolean isSum(Reference reference) {
        return !reference.exact()
                && reference.use() == Reference.Use.ADDRESS
                && file.role(reference.section()) == Section.Role.DATA;
    }

    /** To be called when all functions are marked. An object of another source file would have been named. */
    void settle() {
        var meant = new ArrayList<Integer>();
        for (Doubt doubt : doubts) {
            Reference reference = doubt.references().get(doubt.index());
            Part array = doubt.array();
            Part there = layout.at(reference.target());
            if (there.kind == Part.Kind.OBJECT
                    ? layout.areSiblings(array.symbol, there.symbol)
                    : !layout.isSpokenFor(reference.target())) {
                meant.add(reference.target());
                continue;
            }
            countFrom(array, doubt.references(), doubt.index());
        }
        meant.forEach(layout::mark);
    }

    /** What lies at the address stays an input, in case it is meant after all. */
    private static void countFrom(Part array, List<Reference> references, int index) {
        Reference old = references.get(index);
        long detail = Hash64.of(old.detail(), old.target() - array.start);
        references.set(
                index, new Reference(old.place(), array.section, array.start, false, Reference.Use.ADDRESS, detail));
        references.add(new Reference(old.place(), old.section(), old.target(), false, Reference.Use.BEYOND, 0));
    }
}
