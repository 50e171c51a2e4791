package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.util.Arrays;

/** The relocations of one section, by index in the order of their places. */
final class Relocations {
    static final int ABSOLUTE_64 = 1;
    static final int RELATIVE_32 = 2;
    static final int CALL_32 = 4;
    static final int COPY = 5;
    static final int ABSOLUTE_32 = 10;
    static final int ABSOLUTE_32_SIGNED = 11;

    private static final int ENTRY = 24;

    private final byte[] table;
    private final long[] order;

    Relocations(byte[] table) {
        this.table = table;
        long[] all = new long[table.length / ENTRY];
        int count = 0;
        for (int entry = 0; entry + ENTRY <= table.length; entry += ENTRY) {
            if (Hash64.intAt(table, entry + 8) != 0) {
                all[count++] = Hash64.longAt(table, entry) << 32 | entry;
            }
        }
        order = Arrays.copyOf(all, count);
        Arrays.sort(order);
    }

    int count() {
        return order.length;
    }

    /** The first whose place is not below the address. */
    int from(int address) {
        int found = Arrays.binarySearch(order, (long) address << 32);
        return found >= 0 ? found : -found - 1;
    }

    /** Above every address, for the index after the last. */
    int place(int index) {
        return index < order.length ? (int) (order[index] >> 32) : Integer.MAX_VALUE;
    }

    int type(int index) {
        return Hash64.intAt(table, (int) order[index] + 8);
    }

    int symbol(int index) {
        return Hash64.intAt(table, (int) order[index] + 12);
    }

    long addend(int index) {
        return Hash64.longAt(table, (int) order[index] + 16);
    }

    /** The bytes that the linker filled in. */
    int width(int index) throws UnfitFileException {
        return switch (type(index)) {
            // Absolute, relative, through the GOT, and for thread-local variables.
            case 2, 4, 9, 10, 11, 19, 20, 21, 22, 23, 26, 32, 34, 41, 42 -> 4;
            case 1, 17, 18, 33 -> 8;
            // The mark on the call of a TLS descriptor.
            case 35 -> 0;
            default -> throw new UnfitFileException("it has relocations of type " + type(index));
        };
    }
}
