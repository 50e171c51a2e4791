package dev.runline.harness.run.affected;

import java.util.Arrays;
import java.util.BitSet;

/** Numbers of inputs, packed as the gaps and lengths of their runs. Inputs that tests share get numbers side by side. */
final class IdSet {
    private static final int LONGEST_NUMBER = 5;

    private final byte[] packed;

    IdSet(byte[] packed) {
        this.packed = packed;
    }

    static IdSet of(BitSet ids) {
        byte[] packed = new byte[64];
        int size = 0;
        for (int end = 0, start = ids.nextSetBit(0); start >= 0; start = ids.nextSetBit(end)) {
            packed = size + 2 * LONGEST_NUMBER > packed.length ? Arrays.copyOf(packed, 2 * packed.length) : packed;
            size = put(packed, size, start - end);
            end = ids.nextClearBit(start);
            size = put(packed, size, end - start);
        }
        return new IdSet(Arrays.copyOf(packed, size));
    }

    /** Returns the place after it. */
    private static int put(byte[] packed, int place, int number) {
        int at = place;
        int rest = number;
        for (; rest >= 0x80; rest >>= 7) {
            packed[at++] = (byte) (rest | 0x80);
        }
        packed[at] = (byte) rest;
        return at + 1;
    }

    byte[] bytes() {
        return packed;
    }

    interface RunTest {
        boolean holds(int start, int end);
    }

    /** Gives the runs in order, until the test fails for one. Returns whether it held for all. */
    boolean allRuns(RunTest test) {
        int position = 0;
        int start = -1;
        for (int at = 0; at < packed.length; ) {
            for (int shift = 0, part = -1; part < 0; shift += 7) {
                part = packed[at++];
                position += (part & 0x7F) << shift;
            }
            if (start >= 0 && !test.holds(start, position)) {
                return false;
            }
            start = start < 0 ? position : -1;
        }
        return true;
    }

    void addTo(BitSet ids) {
        allRuns((start, end) -> {
            ids.set(start, end);
            return true;
        });
    }
}
