package dev.runline.harness.run.affected;

import dev.runline.harness.process.NativeParts;
import dev.runline.harness.support.text.Utf8;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** What the native program {@code graph} says of the functions and data of a file. The last part is the root. */
final class LinkedParts {
    private static final int EXIT_UNFIT = 3;
    private static final int PAGE = 4096;
    private static final int UNREACHABLE = 1;
    private static final int EMBEDDED = 2;
    private static final int FORM_SHIFT = 2;
    private static final String[] FORMS = {
        "the function ", "the data ", "code that is used by ", "a constant of ", "an unnamed part of "
    };

    /** Part {@code i} has the items from {@code first[i]} up to {@code first[i + 1]}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Lists(int[] first, int[] items) {}

    /** In order. The root has none. */
    private final int[] starts;

    /** For each page of addresses, and one more, the first part that starts in it or later. */
    private final int[] pages;

    final long[] hashes;

    /** In order: the parts' own hashes, and those that unnamed data would have with each of its other users. */
    private final long[] knownHashes;

    /** The parts that running or reading one may lead to, with no breakpoint on the way. */
    final Lists reached;

    /** Those that one of its references may really mean, as pairs of a first index and one after the last. */
    final Lists nearby;

    private final byte[] flags;
    private final int[] nameOffsets;
    private final byte[] names;

    private LinkedParts(DataInputStream in) throws IOException {
        starts = ints(in);
        pages = new int[starts[starts.length - 1] / PAGE + 2];
        for (int page = 1; page < pages.length; page++) {
            int found = Arrays.binarySearch(starts, pages[page - 1], starts.length, page * PAGE);
            pages[page] = found >= 0 ? found : -found - 1;
        }
        hashes = longs(in);
        knownHashes = longs(in);
        reached = new Lists(ints(in), ints(in));
        nearby = new Lists(ints(in), ints(in));
        flags = array(in).array();
        nameOffsets = ints(in);
        names = array(in).array();
    }

    /** {@code salt} must differ for each version of the file. */
    static LinkedParts read(File file, long salt) throws IOException {
        String program = NativeParts.folder().orElseThrow().resolve("graph").toString();
        var builder = new ProcessBuilder(program, file.getPath(), Long.toString(salt));
        builder.environment().clear();
        Process process = builder.start();
        try (var in = new DataInputStream(process.getInputStream());
                var errors = process.getErrorStream()) {
            try {
                return new LinkedParts(in);
            } catch (EOFException gaveUp) {
                String reason = Utf8.decode(errors.readAllBytes());
                int status = process.onExit().join().exitValue();
                throw new UnfitFileException(status == EXIT_UNFIT ? reason : "reading it ended with status " + status);
            }
        } finally {
            process.destroy();
        }
    }

    private static ByteBuffer array(DataInputStream in) throws IOException {
        byte[] bytes = new byte[Math.toIntExact(Long.reverseBytes(in.readLong()))];
        in.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int[] ints(DataInputStream in) throws IOException {
        ByteBuffer bytes = array(in);
        int[] values = new int[bytes.capacity() / Integer.BYTES];
        bytes.asIntBuffer().get(values);
        return values;
    }

    private static long[] longs(DataInputStream in) throws IOException {
        ByteBuffer bytes = array(in);
        long[] values = new long[bytes.capacity() / Long.BYTES];
        bytes.asLongBuffer().get(values);
        return values;
    }

    int size() {
        return hashes.length;
    }

    /** The index of the part that starts there, or a negative number. */
    int startingAt(int address) {
        int page = address / PAGE;
        return address < 0 || page + 1 >= pages.length
                ? -1
                : Arrays.binarySearch(starts, pages[page], pages[page + 1], address);
    }

    boolean has(long hash) {
        return Arrays.binarySearch(knownHashes, hash) >= 0;
    }

    /** Whether no reference to a neighbour can mean it. */
    boolean isUnreachable(int index) {
        return (flags[index] & UNREACHABLE) != 0;
    }

    /** Whether its content is in the hash of whatever refers to it. */
    boolean isEmbedded(int index) {
        return (flags[index] & EMBEDDED) != 0;
    }

    /** Such as "the function main". */
    String describe(int index) {
        if (index == starts.length) {
            return "the list of constructors, libraries and dynamic symbols";
        }
        int start = nameOffsets[index];
        int end = start;
        while (names[end] != 0) {
            end++;
        }
        return FORMS[flags[index] >> FORM_SHIFT] + Utf8.decode(names, start, end - start);
    }
}
