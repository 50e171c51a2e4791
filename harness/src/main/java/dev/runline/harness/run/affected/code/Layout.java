package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;

/** Divides a file into parts: first by its symbols, and the unnamed data then by the addresses that are referred to. */
final class Layout {
    private final LinkedFile file;
    private final Symbols symbols;

    /** For each symbol, a hash of the name of its source file. */
    private final long[] sources;

    /** For each symbol, how many first strings of a source file come before it. A library may have lost the files' names. */
    private final int[] firstStrings;

    private List<Part> parts = new ArrayList<>();
    private int[] starts = {};

    /** Where a part starts or is going to. */
    private final BitSet boundaries = new BitSet();

    /** Those of them that something refers to. */
    private final BitSet marked = new BitSet();

    /** The starts of constants that the compiler has marked with a label of their own. */
    private final BitSet labelled = new BitSet();

    Layout(LinkedFile file) {
        this.file = file;
        this.symbols = file.symbols;
        this.sources = new long[symbols.count()];
        this.firstStrings = new int[symbols.count()];
        long[] sorted = symbolsByAddress();
        int next = 0;
        for (int index : sectionsByAddress()) {
            Section section = file.sections.get(index);
            while (next < sorted.length && (int) (sorted[next] >> 32) < section.start()) {
                next++;
            }
            next = divide(index, sorted, next);
        }
        number();
        nameParts();
    }

    List<Part> parts() {
        return parts;
    }

    private List<Integer> sectionsByAddress() {
        return IntStream.range(0, file.sections.size())
                .filter(index -> file.role(index) != Section.Role.NONE)
                // Zeroed thread-local variables take no addresses.
                .filter(index -> !file.sections.get(index).isThreadLocal()
                        || file.sections.get(index).type() != Section.NOBITS)
                .boxed()
                .sorted(Comparator.comparingInt(
                        index -> file.sections.get(index).start()))
                .toList();
    }

    /** Each with its address above its index. */
    private long[] symbolsByAddress() {
        long[] found = new long[symbols.count()];
        int count = 0;
        long source = 0;
        int strings = 0;
        long firstString = Hash64.of(".L.str");
        for (int symbol = 0; symbol < found.length; symbol++) {
            source = symbols.type(symbol) == Symbols.FILE ? symbols.nameHash(symbol) : source;
            sources[symbol] = symbols.isStatic(symbol) ? source : 0;
            firstStrings[symbol] = strings;
            strings += symbols.isLabel(symbol) && symbols.nameHash(symbol) == firstString ? 1 : 0;
            Section.Role role = file.role(symbols.section(symbol));
            boolean fits = role == Section.Role.CODE
                    ? symbols.isFunction(symbol)
                    : role == Section.Role.DATA && symbols.type(symbol) != Symbols.SECTION;
            if (fits && file.sections.get(symbols.section(symbol)).holds(symbols.value(symbol))) {
                found[count++] = symbols.value(symbol) << 32 | symbol;
            }
        }
        long[] sorted = Arrays.copyOf(found, count);
        Arrays.sort(sorted);
        return sorted;
    }

    /** Returns the first symbol beyond the section. */
    private int divide(int index, long[] sorted, int first) {
        Section section = file.sections.get(index);
        boolean isCode = file.role(index) == Section.Role.CODE;
        Part.Kind gap = isCode
                ? Part.Kind.OTHER_CODE
                : file.role(index) == Section.Role.DATA ? Part.Kind.UNSIZED : Part.Kind.ROOT;
        int covered = section.start();
        int next = first;
        while (next < sorted.length && (int) (sorted[next] >> 32) < section.end()) {
            int start = (int) (sorted[next] >> 32);
            int best = (int) sorted[next];
            for (; next < sorted.length && (int) (sorted[next] >> 32) == start; next++) {
                best = isBetter((int) sorted[next], best) ? (int) sorted[next] : best;
            }
            int end = (int) Math.min(section.end(), start + Math.max(0, Math.min(symbols.size(best), section.end())));
            if (!isCode && start < covered) {
                // Inside another object, as the tail of a string may be.
                Part outer = parts.get(parts.size() - 1);
                covered = outer.end = Math.max(covered, end);
            } else if (!isCode && end == start) {
                boundaries.set(start);
                labelled.set(start, symbols.isLabel(best));
            } else {
                addGap(gap, index, covered, start);
                int following =
                        next < sorted.length ? Math.min((int) (sorted[next] >> 32), section.end()) : section.end();
                var part = new Part(
                        isCode ? Part.Kind.FUNCTION : Part.Kind.OBJECT,
                        index,
                        start,
                        end > start ? end : endOfCode(start, following));
                part.symbol = best;
                parts.add(part);
                boundaries.set(start);
                covered = Math.max(covered, part.end);
            }
        }
        addGap(gap, index, covered, section.end());
        return next;
    }

    /** Among the names of one address, the same one wins in every layout. */
    private boolean isBetter(int symbol, int other) {
        if (symbols.size(symbol) != symbols.size(other)) {
            return symbols.size(symbol) > symbols.size(other);
        } else if (symbols.isLabel(symbol) != symbols.isLabel(other)) {
            return symbols.isLabel(other);
        }
        return symbols.nameHash(symbol) < symbols.nameHash(other);
    }

    private void addGap(Part.Kind kind, int section, int first, int limit) {
        int start = kind == Part.Kind.OTHER_CODE ? afterPadding(first, limit) : first;
        int end = kind == Part.Kind.OTHER_CODE ? endOfCode(start, limit) : limit;
        if (start < end) {
            parts.add(new Part(kind, section, start, end));
            boundaries.set(start);
        }
    }

    private int afterPadding(int start, int limit) {
        var instruction = new Instruction(file.memory);
        int at = start;
        while (at < limit && instruction.decode(at) && instruction.isPadding && instruction.end <= limit) {
            at = instruction.end;
        }
        return at;
    }

    /** Without the padding. */
    private int endOfCode(int start, int limit) {
        var instruction = new Instruction(file.memory);
        int end = start;
        for (int at = start; at < limit; at = instruction.end) {
            if (file.memory[at] == 0 && isZero(at, limit)) {
                break;
            } else if (!instruction.decode(at) || instruction.end > limit) {
                return limit;
            }
            end = instruction.isPadding ? end : instruction.end;
        }
        return end;
    }

    boolean isZero(int start, int end) {
        for (int at = start; at < Math.min(end, file.memory.length); at++) {
            if (file.memory[at] != 0) {
                return false;
            }
        }
        return true;
    }

    /** The name of the source file is added only where it is needed, since a symbol table may have lost some. */
    private void nameParts() {
        List<Part> named = parts.stream()
                .filter(part -> part.symbol >= 0 && !symbols.isLabel(part.symbol))
                .toList();
        named.forEach(part -> part.name = symbols.nameHash(part.symbol));
        List<Part> shared = keepUnique(named);
        shared.forEach(part -> part.name = Hash64.of(part.name, sources[part.symbol]));
        keepUnique(shared);
    }

    /** Marks those with a name of their own, and returns the others. */
    private static List<Part> keepUnique(List<Part> named) {
        var holders = new HashMap<Long, Part>(2 * named.size());
        for (Part part : named) {
            Part other = holders.putIfAbsent(part.name, part);
            part.isUnique = other == null;
            if (other != null) {
                other.isUnique = false;
            }
        }
        return named.stream().filter(part -> !part.isUnique).toList();
    }

    /** Unnamed data is to be divided at this address. */
    void mark(int address) {
        boundaries.set(address);
        marked.set(address);
    }

    /** The start of the object or the piece of unnamed data that holds the address, by what is marked so far. */
    int startOf(int address) {
        Part part = at(address);
        return part.kind == Part.Kind.UNSIZED ? boundaries.previousSetBit(address) : part.start;
    }

    /** Whether both symbols may be local to one source file. */
    boolean areSiblings(int one, int other) {
        return one >= 0
                && other >= 0
                && symbols.isStatic(one)
                && symbols.isStatic(other)
                && sources[one] == sources[other]
                && Math.abs(firstStrings[one] - firstStrings[other]) <= 1;
    }

    /** Whether the unnamed data at the address is padding, or follows a place that is marked already. */
    boolean isSpokenFor(int address) {
        Part gap = at(address);
        int next = boundaries.nextSetBit(address + 1);
        int start = startOf(address);
        return start > gap.start || marked.get(start) || isZero(start, next < 0 ? gap.end : Math.min(next, gap.end));
    }

    boolean isLabelled(Part part) {
        return labelled.get(part.start);
    }

    /** To be called once, when all is marked. */
    void divideUnnamedData() {
        var divided = new ArrayList<Part>(2 * parts.size());
        for (Part part : parts) {
            if (part.kind != Part.Kind.UNSIZED) {
                divided.add(part);
                continue;
            }
            for (int start = part.start, end; start < part.end; start = end) {
                int boundary = boundaries.nextSetBit(start + 1);
                end = boundary < 0 ? part.end : Math.min(boundary, part.end);
                divided.add(new Part(Part.Kind.UNSIZED, part.section, start, end));
            }
        }
        parts = divided;
        number();
    }

    private void number() {
        starts = new int[parts.size()];
        for (int i = 0; i < starts.length; i++) {
            starts[i] = parts.get(i).start;
            parts.get(i).index = i;
        }
    }

    /** The last part that starts at or below the address, or else the first. */
    Part at(int address) {
        int found = Arrays.binarySearch(starts, address);
        return parts.get(found >= 0 ? found : Math.max(0, -found - 2));
    }
}
