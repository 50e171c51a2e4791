package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the addresses in a file's code and data, and then zeroes them, so that what is left is the same in any layout. */
final class References {
    private final LinkedFile file;
    private final Layout layout;
    private final Symbols symbols;
    private final byte[] memory;
    private final long salt;
    private final Instruction instruction;
    private final List<Reference> inData = new ArrayList<>();
    private final Map<Part, List<Reference>> inCode = new LinkedHashMap<>();
    private final BitSet filledIn = new BitSet();

    /** The addresses of the file's own symbols that the loader looks up, and may find in another file first. */
    private final Set<Long> interposable = new HashSet<>();

    private final List<Relocations> loaderRelocations = new ArrayList<>();
    private final List<Section> stubs;
    private final EndPointers endPointers;

    private final EmptyFunctions emptyFunctions;

    /** {@code salt} goes into the hash of code that cannot be decoded, and must differ for each version of the file. */
    References(LinkedFile file, Layout layout, List<UnwindTables.Frame> frames, long salt) throws IOException {
        this.file = file;
        this.layout = layout;
        this.symbols = file.symbols;
        this.memory = file.memory;
        this.salt = salt;
        this.endPointers = new EndPointers(file, layout);
        this.instruction = new Instruction(memory);
        this.stubs = file.sections.stream()
                .filter(section -> section.name().matches("\\.i?plt.*"))
                .toList();
        this.emptyFunctions = new EmptyFunctions(file, layout, frames);
        readLoaderRelocations();
        var data = new ArrayList<Relocations>();
        for (int index = 0; index < file.sections.size(); index++) {
            if (file.role(index) == Section.Role.CODE) {
                scanCode(index, file.relocationsOf(index));
            } else if (file.role(index) != Section.Role.NONE) {
                data.add(file.relocationsOf(index));
            }
        }
        endPointers.settle();
        // An entry counts from the start of its table, which only the other references show.
        for (boolean entries : new boolean[] {false, true}) {
            int known = inData.size();
            for (Relocations relocations : data) {
                scanData(relocations, entries);
            }
            inData.subList(known, inData.size()).forEach(this::mark);
        }
        inData.sort(Comparator.comparingInt(Reference::place));
        requireAllPointers();
    }

    Map<Part, List<Reference>> inCode() {
        return inCode;
    }

    /** In the order of their places. */
    List<Reference> inData() {
        return inData;
    }

    void zeroAddresses() {
        for (int at = filledIn.nextSetBit(0), end; at >= 0; at = filledIn.nextSetBit(end)) {
            end = filledIn.nextClearBit(at);
            Arrays.fill(memory, at, end, (byte) 0);
        }
    }

    private void readLoaderRelocations() throws IOException {
        for (Section table : file.sections) {
            if (table.type() == Section.RELA && table.isLoaded()) {
                var dynamic = new Relocations(file.content(table));
                loaderRelocations.add(dynamic);
                for (int index = 0; index < dynamic.count(); index++) {
                    int symbol = dynamic.symbol(index);
                    if (symbol != 0 && file.dynamicSymbols.section(symbol) != 0) {
                        interposable.add(file.dynamicSymbols.value(symbol));
                    }
                }
            }
        }
    }

    private void scanCode(int section, Relocations relocations) throws UnfitFileException {
        for (Part part : layout.parts()) {
            if (part.section == section) {
                var found = new ArrayList<Reference>();
                if (!scan(part, relocations, found)) {
                    part.mix(salt);
                }
                endPointers.markAllButDoubtful(found);
                inCode.put(part, found);
            }
        }
    }

    /** Returns whether all of it is instructions. */
    private boolean scan(Part part, Relocations relocations, List<Reference> found) throws UnfitFileException {
        Instruction current = instruction;
        int next = relocations.from(part.start);
        int nextPlace = relocations.place(next);
        boolean runsOn = false;
        for (int at = part.start; at < part.end; at = current.end) {
            if (!current.decode(at) || current.end > part.end) {
                return false;
            }
            runsOn = current.isPadding ? runsOn : !current.mayBeLast;
            boolean isRelocated = false;
            for (; nextPlace < current.end; nextPlace = relocations.place(++next)) {
                // A linker that turns a jump through the GOT into a direct one moves the operand by a byte.
                boolean isOperand =
                        current.relative >= 0 && (nextPlace == current.relative || nextPlace == current.relative + 1);
                isRelocated |= isOperand;
                found.add(ofInstruction(relocations, next, isOperand));
            }
            if (current.relative < 0) {
                continue;
            }
            long target = current.target();
            if (isRelocated || target < part.start || target >= part.end) {
                filledIn.set(current.relative, current.relative + current.relativeWidth);
                if (!isRelocated) {
                    found.add(toAddress(current.relative, part.section, target, use(), 0));
                }
            }
        }
        // Assembly may fall through to whatever comes next.
        int following = layout.at(part.end - 1).index + 1;
        if (runsOn && following < layout.parts().size()) {
            Part after = layout.parts().get(following);
            if (after.section == part.section) {
                found.add(toAddress(part.end, part.section, after.start, Reference.Use.DIRECT, 0));
            }
        }
        return true;
    }

    private Reference.Use use() {
        return instruction.takesAddress ? Reference.Use.ADDRESS : Reference.Use.DIRECT;
    }

    private Reference ofInstruction(Relocations relocations, int index, boolean isOperand) throws UnfitFileException {
        int place = relocations.place(index);
        long sum = symbols.value(relocations.symbol(index)) + relocations.addend(index);
        return switch (relocations.type(index)) {
            case Relocations.RELATIVE_32, Relocations.CALL_32 ->
                isOperand
                        ? of(relocations, index, instruction.target(), sum + instruction.end - place, use())
                        : of(relocations, index, sum + 4, sum + 4, Reference.Use.ADDRESS);
            default ->
                absolute(
                        relocations,
                        index,
                        place == instruction.displacement ? Reference.Use.INDEXED : Reference.Use.ADDRESS);
        };
    }

    private void scanData(Relocations relocations, boolean entries) throws UnfitFileException {
        // The types that a handler catches are known to count from their own places.
        Optional<Section> handlers = file.section(".gcc_except_table");
        for (int index = 0; index < relocations.count(); index++) {
            int type = relocations.type(index);
            if (entries != (type == Relocations.RELATIVE_32 || type == Relocations.CALL_32)) {
                continue;
            } else if (!entries) {
                inData.add(absolute(relocations, index, Reference.Use.ADDRESS));
                continue;
            }
            int place = relocations.place(index);
            long base = handlers.isPresent() && handlers.get().holds(place) ? place : layout.startOf(place);
            long sum = symbols.value(relocations.symbol(index)) + relocations.addend(index);
            inData.add(of(
                    relocations, index, base + Hash64.intAt(memory, place), base + sum - place, Reference.Use.ENTRY));
        }
    }

    private Reference absolute(Relocations relocations, int index, Reference.Use use) throws UnfitFileException {
        int place = relocations.place(index);
        long sum = symbols.value(relocations.symbol(index)) + relocations.addend(index);
        long written = switch (relocations.type(index)) {
            case Relocations.ABSOLUTE_64 -> Hash64.longAt(memory, place);
            case Relocations.ABSOLUTE_32, Relocations.ABSOLUTE_32_SIGNED -> Hash64.intAt(memory, place);
            default -> sum;
        };
        // What the loader fills in, the linker may leave as zero.
        return of(relocations, index, written == 0 ? sum : written, sum, use);
    }

    /** {@code written} is the target by the file's bytes, and {@code meant} by the relocation; a patch makes them differ. */
    private Reference of(Relocations relocations, int index, long written, long meant, Reference.Use use)
            throws UnfitFileException {
        int place = relocations.place(index);
        int symbol = relocations.symbol(index);
        int section = symbols.section(symbol);
        filledIn.set(place, place + relocations.width(index));
        if (symbols.type(symbol) == Symbols.SECTION) {
            int empty = file.role(section) == Section.Role.CODE ? emptyFunctions.meant(place, written) : -1;
            if (empty >= 0) {
                return new Reference(
                        place, 0, 0, true, use, Hash64.of(relocations.type(index), symbols.nameHash(empty)));
            }
            return toAddress(place, section, written, use, relocations.type(index));
        }
        long detail = Hash64.of(relocations.type(index), relocations.addend(index));
        if (section != 0 && interposable.contains(symbols.value(symbol))) {
            detail = Hash64.of(detail, 1);
        }
        if (written != meant && section != 0 && !isStub(written)) {
            detail = Hash64.of(detail, written);
        }
        if (!emptyFunctions.isOne(symbol)
                && isDivided(section)
                && file.sections.get(section).holds(symbols.value(symbol))) {
            return new Reference(place, section, (int) symbols.value(symbol), true, use, detail);
        }
        // An absolute symbol is a constant, and an offset in a whole section stays while that section does.
        long value = section >= file.sections.size() || symbols.type(symbol) == Symbols.THREAD_LOCAL
                ? symbols.value(symbol)
                : file.role(section) == Section.Role.WHOLE
                        ? symbols.value(symbol) - file.sections.get(section).start()
                        : 0;
        return new Reference(place, 0, 0, true, use, Hash64.of(Hash64.of(detail, symbols.nameHash(symbol)), value));
    }

    private Reference toAddress(int place, int index, long address, Reference.Use use, long detail) {
        Section section = file.sections.get(index);
        if (!isDivided(index)) {
            return new Reference(
                    place,
                    0,
                    0,
                    true,
                    use,
                    Hash64.of(Hash64.of(detail, Hash64.of(section.name())), address - section.start()));
        }
        // An entry may name the end of the last function.
        int last = file.role(index) == Section.Role.CODE ? section.end() : section.end() - 1;
        int inside = (int) Math.max(section.start(), Math.min(address, last));
        return new Reference(place, index, inside, false, use, Hash64.of(detail, address - inside));
    }

    private boolean isDivided(int section) {
        return file.role(section) == Section.Role.CODE || file.role(section) == Section.Role.DATA;
    }

    private boolean isStub(long address) {
        return stubs.stream().anyMatch(section -> section.holds(address));
    }

    private void mark(Reference reference) {
        if (file.role(reference.section()) == Section.Role.DATA) {
            layout.mark(reference.target());
        }
    }

    /** A pointer that only the loader knows of could change unseen. */
    private void requireAllPointers() throws UnfitFileException {
        for (Relocations dynamic : loaderRelocations) {
            for (int index = 0; index < dynamic.count(); index++) {
                int place = dynamic.place(index);
                Part part = layout.at(place);
                if (part.start <= place
                        && place < part.end
                        && dynamic.type(index) != Relocations.COPY
                        && (part.isCode() || !filledIn.get(place))) {
                    throw new UnfitFileException("the loader changes "
                            + file.sections.get(part.section).name() + " in a way that is not followed");
                }
            }
        }
    }
}
