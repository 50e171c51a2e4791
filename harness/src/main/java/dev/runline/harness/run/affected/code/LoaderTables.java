package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the kernel, the loader and other files see of a file. A change in it may matter to any test. */
record LoaderTables(LinkedFile file) {
    private static final int SEGMENT_ENTRY = 56;
    private static final int STACK_SEGMENT = 0x6474E551;
    private static final int THREAD_LOCAL_SEGMENT = 7;

    /** Of all but the addresses. */
    long hash() throws IOException {
        long hash = Hash64.of(0, file.header, 0, 24);
        for (int at = 0; at < file.segments.length; at += SEGMENT_ENTRY) {
            int type = Hash64.intAt(file.segments, at);
            hash = Hash64.of(hash, Hash64.longAt(file.segments, at));
            if (type == STACK_SEGMENT || type == THREAD_LOCAL_SEGMENT) {
                hash = Hash64.of(hash, file.segments, at + 40, at + SEGMENT_ENTRY);
            }
        }
        for (long[] entry : dynamicEntries()) {
            hash = Hash64.of(Hash64.of(hash, entry[0]), dynamicValue(entry[0], entry[1]));
        }
        return Hash64.of(Hash64.of(hash, symbolsHash()), versionsHash());
    }

    /** The code and data that it can be entered by, in an order that is the same in every layout. */
    List<Long> entrances() throws IOException {
        var addresses = new ArrayList<>(List.of(Hash64.longAt(file.header, 24)));
        for (long[] entry : dynamicEntries()) {
            // DT_INIT and DT_FINI
            if (entry[0] == 12 || entry[0] == 13) {
                addresses.add(entry[1]);
            }
        }
        Symbols symbols = file.dynamicSymbols;
        IntStream.range(0, symbols.count())
                .filter(symbol -> symbols.type(symbol) != Symbols.THREAD_LOCAL)
                .filter(symbol -> file.role(symbols.section(symbol)) != Section.Role.NONE
                        && file.sections.get(symbols.section(symbol)).holds(symbols.value(symbol)))
                .boxed()
                .sorted(Comparator.comparingLong(symbols::nameHash))
                .forEach(symbol -> addresses.add(symbols.value(symbol)));
        return addresses;
    }

    private List<long[]> dynamicEntries() throws IOException {
        var entries = new ArrayList<long[]>();
        byte[] table = content(".dynamic");
        for (int at = 0; at + 16 <= table.length && Hash64.longAt(table, at) != 0; at += 16) {
            entries.add(new long[] {Hash64.longAt(table, at), Hash64.longAt(table, at + 8)});
        }
        return entries;
    }

    private long dynamicValue(long tag, long value) {
        return switch ((int) tag) {
            // Libraries, the file's own name, search paths, auditors and filters.
            case 1, 14, 15, 29, 0x6FFFFEFB, 0x6FFFFEFC, 0x7FFFFFFD, 0x7FFFFFFF ->
                Hash64.of(file.dynamicSymbols.text((int) value));
            // DT_FLAGS and DT_FLAGS_1
            case 30, 0x6FFFFFFB -> value;
            default -> 0;
        };
    }

    /** A new import may fail to load, and a new export may take the place of another file's. */
    private long symbolsHash() throws IOException {
        Symbols symbols = file.dynamicSymbols;
        byte[] versions = content(".gnu.version");
        long sum = 0;
        for (int symbol = 0; symbol < symbols.count(); symbol++) {
            long hash = Hash64.of(symbols.nameHash(symbol), symbols.attributes(symbol));
            hash = Hash64.of(hash, versions.length == 0 ? 0 : LinkedFile.shortAt(versions, 2 * symbol));
            hash = Hash64.of(
                    hash, symbols.section(symbol) == 0 ? -1 : symbols.isFunction(symbol) ? 0 : symbols.size(symbol));
            boolean isNumber =
                    symbols.type(symbol) == Symbols.THREAD_LOCAL || symbols.section(symbol) >= file.sections.size();
            sum += Hash64.of(hash, isNumber ? symbols.value(symbol) : 0);
        }
        return sum;
    }

    /** The entries that name a version start with a hash of that name, and its number. */
    private long versionsHash() throws IOException {
        long hash = 0;
        byte[] needed = content(".gnu.version_r");
        for (int at = 0; at + 16 <= needed.length; at += 16) {
            hash = Hash64.of(hash, needed, at, at + (LinkedFile.shortAt(needed, at) == 1 ? 4 : 8));
        }
        byte[] defined = content(".gnu.version_d");
        for (int at = 0, step = 1; at < defined.length && step > 0; at += step) {
            hash = Hash64.of(hash, defined, at, at + 12);
            step = Hash64.intAt(defined, at + 16);
        }
        return hash;
    }

    private byte[] content(String name) throws IOException {
        Optional<Section> section = file.section(name);
        return section.isPresent() ? file.content(section.get()) : new byte[0];
    }
}
