package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/** Joins a file's parts by their references, and gives each a hash in which names or contents stand for addresses. */
final class Linkage {
    /** The widest load, and also how far a pointer that looks right is taken to be off. */
    private static final int NEAR = 64;

    /** How far ahead the object may be that a pointer means, if that points into the middle of something. */
    private static final int FAR = 1024;

    /** Shorter text could as well be the first number of a table. */
    private static final int SHORTEST_STRING = 3;

    private final LinkedFile file;
    private final Layout layout;
    private final List<Part> parts;

    /** What every process depends on. */
    final Part root = new Part(Part.Kind.ROOT, 0, 0, 0);

    /** The parts whose content is missing from the hash of one that leads to them, as in a cycle. */
    final BitSet apart = new BitSet();

    private final BitSet entered = new BitSet();
    private final BitSet finished = new BitSet();
    private final BitSet withPointers = new BitSet();
    private final BitSet withCode = new BitSet();
    private final BitSet withOtherThanEnds = new BitSet();
    private final BitSet leadsToUser = new BitSet();

    Linkage(LinkedFile file, Layout layout, long salt) throws IOException {
        this.file = file;
        this.layout = layout;
        List<UnwindTables.Frame> frames = UnwindTables.read(file);
        var references = new References(file, layout, frames, salt);
        frames.forEach(frame -> layout.mark(frame.handlers()));
        layout.divideUnnamedData();
        parts = layout.parts();
        root.index = parts.size();
        references.zeroAddresses();
        classify(references.inData(), frames);
        parts.forEach(this::mixBytes);
        references.inCode().forEach((part, found) -> found.forEach(reference -> link(part, reference)));
        frames.forEach(this::link);
        references.inData().forEach(reference -> link(layout.at(reference.place()), reference));
        joinSplitTables();
        linkRoot();
        parts.forEach(this::finish);
        finish(root);
    }

    private void classify(List<Reference> inData, List<UnwindTables.Frame> frames) {
        var others = new BitSet();
        var intoFunctions = new BitSet();
        for (Reference reference : inData) {
            Part part = layout.at(reference.place());
            withPointers.set(part.index);
            if (file.role(reference.section()) == Section.Role.CODE) {
                withCode.set(part.index);
            }
            if (part.kind == Part.Kind.UNSIZED && !isEndOfArray(reference)) {
                withOtherThanEnds.set(part.index);
            }
            if (file.role(reference.section()) != Section.Role.CODE) {
                others.set(part.index);
            } else if (part.kind == Part.Kind.UNSIZED && !intoFunctions.get(part.index)) {
                intoFunctions.set(part.index, layout.at(reference.target()).start != reference.target());
            }
        }
        intoFunctions.andNot(others);
        intoFunctions.stream().forEach(index -> parts.get(index).kind = Part.Kind.TABLE);
        for (UnwindTables.Frame frame : frames) {
            Part handlers = layout.at(frame.handlers());
            if (frame.handlers() == handlers.start && handlers.kind == Part.Kind.UNSIZED) {
                handlers.kind = Part.Kind.TABLE;
            }
        }
        for (Part part : parts) {
            if (part.kind == Part.Kind.UNSIZED && !withPointers.get(part.index) && part.start < file.memory.length) {
                takeAsString(part);
            }
        }
    }

    /** A linker lets a string be the tail of another, so one goes on to its NUL whatever starts before that. */
    private void takeAsString(Part part) {
        int end = part.start;
        while (isText(file.memory[end])) {
            end++;
        }
        if (file.memory[end] == 0 && end - part.start >= SHORTEST_STRING && layout.isZero(end, part.end)) {
            part.kind = Part.Kind.STRING;
            part.end = Math.max(part.end, end);
        }
    }

    /**
     * Nor need a string that has lost its tail read as text: it may be short, wide, or in another script. It may as well be
     * a table that some other follows, so the tail counts only for those who point at it, and not for its many neighbours.
     */
    private void mixTail(Part from, Part string) {
        int limit = Math.min(file.sections.get(string.section).end(), file.memory.length);
        for (int width = 1; width <= 4; width *= 2) {
            int end = string.start;
            while (end + width <= limit && isCharacter(end, width)) {
                end += width;
            }
            if (end > string.end && layout.isZero(end, Math.min(end + width, limit))) {
                from.hash = Hash64.of(from.hash, file.memory, string.end, end);
            }
        }
    }

    /** A wide one must be ASCII, or most tables of numbers would pass for strings. */
    private boolean isCharacter(int at, int width) {
        return width == 1 ? file.memory[at] != 0 : isText(file.memory[at]) && layout.isZero(at + 1, at + width);
    }

    private static boolean isText(byte character) {
        return character >= ' ' || character == '\n' || character == '\t' || character == '\r' || character == 0x1B;
    }

    private void mixBytes(Part part) {
        boolean isZeroed = file.sections.get(part.section).type() == Section.NOBITS;
        int end = isZeroed ? part.start : part.end;
        boolean isPadded =
                part.kind == Part.Kind.UNSIZED || part.kind == Part.Kind.STRING || part.kind == Part.Kind.TABLE;
        while (isPadded && end > part.start && file.memory[end - 1] == 0) {
            end--;
        }
        part.mix(part.name);
        part.mix(isPadded ? 0 : part.end - part.start);
        // Whether it may be written to.
        part.mix(file.sections.get(part.section).flags() & 7);
        part.hash = Hash64.of(part.hash, file.memory, part.start, end);
    }

    private void link(Part from, Reference reference) {
        if (reference.use() == Reference.Use.BEYOND) {
            addNearby(from, reference, layout.at(reference.target()));
            return;
        }
        from.mix(reference.place() - from.start);
        from.mix(reference.detail());
        if (reference.section() == 0) {
            return;
        }
        Part owner = from.kind == Part.Kind.TABLE ? from.user : null;
        // A case that cannot happen may be given the end of its function, where another one starts.
        if (owner != null && reference.target() >= owner.start && reference.target() <= owner.end) {
            from.mix(reference.target() - owner.start);
            reach(from, owner);
            leadsToUser.set(from.index);
            return;
        }
        Part target = link(from, reference.target());
        if (target.kind == Part.Kind.UNSIZED
                && !withPointers.get(target.index)
                && reference.use() != Reference.Use.DIRECT) {
            mixTail(from, target);
        }
        if (!target.isCode()
                && target.kind != Part.Kind.TABLE
                && !(reference.exact() && target.kind == Part.Kind.OBJECT)) {
            addNearby(from, reference, target);
        }
    }

    private Part link(Part from, int address) {
        Part target = layout.at(address);
        from.mix(address - target.start);
        if (target.equals(from)) {
            return target;
        } else if (target.isUnique) {
            from.mix(target.name);
        } else {
            from.mix(from.embedded.size());
            from.embedded = Part.plus(from.embedded, target);
        }
        if (target.user == null || from.name < target.user.name) {
            target.user = from;
        }
        // A jump into the middle of a function, such as its cold half, passes no breakpoint.
        if (target.kind != Part.Kind.FUNCTION || address != target.start) {
            reach(from, target);
        }
        return target;
    }

    private static void reach(Part from, Part target) {
        if (from.reaches.isEmpty() || !from.reaches.get(from.reaches.size() - 1).equals(target)) {
            from.reaches = Part.plus(from.reaches, target);
        }
    }

    /** Offsets lead below an object, as in {@code table[i - 1]}, or just past its end. */
    private void addNearby(Part from, Reference reference, Part target) {
        Section section = file.sections.get(target.section);
        int address = reference.target();
        boolean looksRight = target.kind == Part.Kind.STRING
                || (target.kind == Part.Kind.OBJECT && (address == target.start || isVirtualTable(target)));
        switch (reference.use()) {
            case DIRECT -> {
                if (target.kind != Part.Kind.OBJECT) {
                    addNearby(from, section, address, address + NEAR);
                }
            }
            case INDEXED -> {
                addNearby(from, section, section.start(), section.end());
                if (!reference.exact()) {
                    mixFollowers(from, target, address);
                }
            }
            case ADDRESS, ENTRY, BEYOND -> {
                int end = address + (looksRight || reference.exact() ? NEAR : FAR);
                end = target.kind == Part.Kind.UNSIZED ? Math.max(end, endOfUnnamedData(target)) : end;
                // An entry that counts from itself means something further on.
                end += reference.use() == Reference.Use.ENTRY ? reference.place() - from.start : 0;
                addNearby(from, section, reference.exact() ? address : address - Long.BYTES, end);
            }
        }
    }

    private void addNearby(Part from, Section section, int start, int end) {
        var range = new Part.Range(
                layout.at(Math.max(start, section.start())).index,
                layout.at(Math.min(end, section.end()) - 1).index + 1);
        if (from.nearby.isEmpty() || !from.nearby.get(from.nearby.size() - 1).equals(range)) {
            from.nearby = Part.plus(from.nearby, range);
        }
    }

    /** For {@code table[i - 1]} to mean another table, it is enough that the two change places. */
    private void mixFollowers(Part from, Part target, int address) {
        for (Part next : parts.subList(target.index + 1, layout.at(address + NEAR).index + 1)) {
            if (next.section == target.section && next.name != 0 && file.symbols.isStatic(next.symbol)) {
                from.mix(Hash64.of(next.name, next.start - address));
            }
        }
    }

    private boolean isVirtualTable(Part part) {
        return part.name != 0 && file.symbols.name(part.symbol).startsWith("_ZTV");
    }

    /** The pieces that follow may be the rest of the same object. */
    private int endOfUnnamedData(Part first) {
        int last = first.index;
        while (last + 1 < parts.size()
                && parts.get(last + 1).kind == Part.Kind.UNSIZED
                && parts.get(last + 1).section == first.section
                && !layout.isLabelled(parts.get(last + 1))) {
            last++;
        }
        return parts.get(last).end;
    }

    private void link(UnwindTables.Frame frame) {
        Part function = layout.at(frame.start());
        // The rest are for the linker's stubs, and for functions that are empty or that it has dropped.
        if (!function.isCode()
                || frame.size() == 0
                || frame.start() < function.start
                || frame.start() >= function.end) {
            return;
        }
        function.mix(frame.start() - function.start);
        function.mix(frame.hash());
        for (int address : new int[] {frame.handlers(), frame.personality()}) {
            if (isInPart(address)) {
                link(function, address);
            }
        }
    }

    /** A stray pointer, such as {@code array - 8}, may divide a jump table. Its function still uses all of it. */
    private void joinSplitTables() {
        boolean afterTable = false;
        for (Part part : parts) {
            boolean isRest = afterTable
                    && withPointers.get(part.index)
                    && !leadsToUser.get(part.index)
                    && (part.kind == Part.Kind.TABLE || part.kind == Part.Kind.UNSIZED)
                    && parts.get(part.index - 1).section == part.section;
            if (isRest) {
                reach(parts.get(part.index - 1), part);
                apart.set(part.index);
            }
            afterTable = isRest || leadsToUser.get(part.index);
        }
    }

    private boolean isInPart(long address) {
        return file.sections.get(layout.at((int) address).section).holds(address);
    }

    private void linkRoot() throws IOException {
        var loader = new LoaderTables(file);
        root.mix(loader.hash());
        for (long address : loader.entrances()) {
            if (isInPart(address)) {
                link(root, (int) address);
            }
        }
        for (Part part : parts) {
            if (part.kind == Part.Kind.ROOT) {
                root.mix(Hash64.of(file.sections.get(part.section).name()));
                link(root, part.start);
            } else if (part.kind == Part.Kind.OTHER_CODE || (part.user == null && !part.isCode() && !isPadding(part))) {
                // Whatever uses it does so in a way that cannot be seen.
                root.nearby = Part.plus(root.nearby, new Part.Range(part.index, part.index + 1));
            }
        }
    }

    /** Whether it cannot be what a pointer to a neighbour means. Such tables are only ever used through their own addresses. */
    boolean isNeverMeantByAnother(Part part) {
        return part.user == null
                ? isPadding(part)
                : part.kind == Part.Kind.TABLE
                        || (withCode.get(part.index) && isVirtualTable(part))
                        || isTableOfEnds(part);
    }

    /** A compiler makes one for a switch that chooses among arrays. */
    private boolean isTableOfEnds(Part part) {
        return part.kind == Part.Kind.UNSIZED
                && part.end - part.start >= 2 * Long.BYTES
                && withPointers.get(part.index)
                && !withOtherThanEnds.get(part.index);
    }

    private boolean isEndOfArray(Reference reference) {
        Part before = layout.at(reference.target() - 1);
        return !reference.exact()
                && before.kind == Part.Kind.OBJECT
                && before.end == reference.target()
                && file.symbols.isStatic(before.symbol);
    }

    private boolean isPadding(Part part) {
        return part.kind == Part.Kind.UNSIZED
                && part.user == null
                && !withPointers.get(part.index)
                && layout.isZero(part.start, part.end);
    }

    private void finish(Part part) {
        if (entered.get(part.index)) {
            if (!finished.get(part.index)) {
                apart.set(part.index);
            }
            return;
        }
        entered.set(part.index);
        long hash = part.hash;
        for (Part other : part.embedded) {
            finish(other);
            hash = Hash64.of(hash, other.hash);
        }
        part.hash = hash;
        finished.set(part.index);
    }
}
