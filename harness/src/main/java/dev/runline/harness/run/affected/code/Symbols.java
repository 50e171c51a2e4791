package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.text.Utf8;

/** A symbol table, by index. A compiler has too many symbols to make an object of each. */
final class Symbols {
    static final int OBJECT = 1;
    static final int FUNCTION = 2;
    static final int SECTION = 3;
    static final int FILE = 4;
    static final int THREAD_LOCAL = 6;
    static final int INDIRECT_FUNCTION = 10;

    private static final int ENTRY = 24;

    private final byte[] table;
    private final byte[] names;
    private final long[] nameHashes;

    Symbols(byte[] table, byte[] names) {
        this.table = table;
        this.names = names;
        this.nameHashes = new long[table.length / ENTRY];
    }

    int count() {
        return nameHashes.length;
    }

    int type(int symbol) {
        return table[symbol * ENTRY + 4] & 0xF;
    }

    boolean isFunction(int symbol) {
        return type(symbol) == FUNCTION || type(symbol) == INDIRECT_FUNCTION;
    }

    /** Its type, binding and visibility. */
    int attributes(int symbol) {
        return Hash64.intAt(table, symbol * ENTRY + 4) & 0xFFFF;
    }

    /** Local to one source file, and not merely hidden. */
    boolean isStatic(int symbol) {
        return (attributes(symbol) & 0x3F0) == 0;
    }

    /** Zero if it is not defined here. */
    int section(int symbol) {
        return Hash64.intAt(table, symbol * ENTRY + 4) >>> 16;
    }

    long value(int symbol) {
        return Hash64.longAt(table, symbol * ENTRY + 8);
    }

    long size(int symbol) {
        return Hash64.longAt(table, symbol * ENTRY + 16);
    }

    /** Whether a compiler made up the name, with a number that changes as the source does. */
    boolean isLabel(int symbol) {
        int start = Hash64.intAt(table, symbol * ENTRY);
        return names[start] == 0
                || (names[start] == '.' && names[start + 1] == 'L')
                || (names[start] == 'G' && name(symbol).startsWith("GCC_except_table"));
    }

    String name(int symbol) {
        return text(Hash64.intAt(table, symbol * ENTRY));
    }

    long nameHash(int symbol) {
        if (nameHashes[symbol] == 0) {
            int start = Hash64.intAt(table, symbol * ENTRY);
            nameHashes[symbol] = Hash64.of(0, names, start, end(start));
        }
        return nameHashes[symbol];
    }

    /** The string at this offset of its names. */
    String text(int start) {
        return Utf8.decode(names, start, end(start) - start);
    }

    private int end(int start) {
        int end = start;
        while (names[end] != 0) {
            end++;
        }
        return end;
    }
}
