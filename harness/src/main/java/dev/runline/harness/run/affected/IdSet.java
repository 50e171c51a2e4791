package dev.runline.harness.run.affected;

import java.io.ByteArrayOutputStream;
import java.util.BitSet;

/** Numbers of inputs, packed as the gaps and lengths of their runs. Inputs that tests share get numbers side by side. */
final class IdSet {
    private final byte[] packed;

    IdSet(byte[] packed) {
        this.packed = packed;
    }

    static IdSet of(BitSet ids) {
        var out = new ByteArrayOutputStream();
        for (int end = 0, start = ids.nextSetBit(0); start >= 0; start = ids.nextSetBit(end)) {
            put(out, start - end);
            end = ids.nextClearBit(start);
            put(out, end - start);
        }
        return new IdSet(out.toByteArray());
    }

    private static void put(ByteArrayOutputStream out, int number) {
        int rest = number;
        for (; rest >= 0x80; rest >>= 7) {
            out.write(rest | 0x80);
        }
        out.write(rest);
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
