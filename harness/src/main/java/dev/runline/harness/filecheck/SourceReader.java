package dev.runline.harness.filecheck;

import dev.runline.harness.process.NativeParts;
import dev.runline.harness.support.text.Interrupts;
import dev.runline.harness.tool.Invocation;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** Reads a file into one array and, in place, turns CRLF into LF and each run of blanks into one space. */
final class SourceReader {
    private static final int MAX_BYTES = 2_000_000_000;
    /** The JDK copies each read through a native buffer of the same size. */
    private static final int CHUNK = 1 << 16;
    /** A pipe longer than this goes through a file, since a growing array needs up to thrice its content. */
    private static final int SPILL_BYTES = 16 << 20;

    /** From this size on, the native pass saves more than it costs to load. */
    private static final int NATIVE_BYTES = 1 << 20;

    private final boolean keepBlanks;
    private byte[] bytes = new byte[0];
    /** How many bytes have been read. */
    private int length;
    /** How many are left of them, at the start of the array. */
    private int kept;

    private SourceReader(boolean keepBlanks) {
        this.keepBlanks = keepBlanks;
    }

    static SourceBuffer read(String name, Invocation invocation, boolean keepBlanks) throws IOException {
        var reader = new SourceReader(keepBlanks);
        if (isStdin(name)) {
            reader.fill(invocation.in(), invocation.in().available(), true);
        } else if (name.isEmpty()) {
            throw new NoSuchFileException(name);
        } else {
            Path file = invocation.resolve(name);
            try (InputStream in = open(file)) {
                reader.fill(in, file.toFile().length(), true);
            }
        }
        return new SourceBuffer(name.equals("-") ? "<stdin>" : SourceBuffer.bytesOf(name), reader.bytes, reader.kept);
    }

    /** Inside the runner, these paths would name the runner's stdin and not the command's. */
    static boolean isStdin(String name) {
        return name.equals("-") || name.equals("/dev/stdin") || name.equals("/dev/fd/0");
    }

    static SourceBuffer of(byte[] content, boolean keepBlanks) {
        byte[] copy = content.clone();
        return new SourceBuffer("", copy, canonicalize(copy, 0, copy.length, 0, keepBlanks));
    }

    private static InputStream open(Path file) throws IOException {
        try {
            // Loads far fewer classes than a channel does.
            return new FileInputStream(file.toFile());
        } catch (IOException e) {
            // Fails too, but says why in a form that does not depend on the locale.
            return Files.newInputStream(file);
        }
    }

    private void fill(InputStream in, long expected, boolean maySpill) throws IOException {
        resize(Math.max(expected + 1, 1024));
        while (true) {
            Interrupts.check();
            if (length == bytes.length) {
                if (maySpill && length >= SPILL_BYTES && spill(in)) {
                    return;
                }
                resize(Math.max(length + 1L, Math.min(2L * length, MAX_BYTES)));
            }
            int count = in.read(bytes, length, Math.min(CHUNK, bytes.length - length));
            if (count < 0) {
                return;
            }
            // At once, while these bytes are in the processor's cache.
            kept = bytes.length >= NATIVE_BYTES && NativeParts.folder().isPresent()
                    ? canonicalizeNatively(bytes, length, length + count, kept, keepBlanks)
                    : canonicalize(bytes, length, length + count, kept, keepBlanks);
            length += count;
        }
    }

    private boolean spill(InputStream in) throws IOException {
        FileChannel file;
        try {
            file = FileChannel.open(
                    Files.createTempFile("FileCheck", ".input"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            return false;
        }
        try (file) {
            OutputStream out = Channels.newOutputStream(file);
            byte[] chunk = new byte[CHUNK];
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                out.write(chunk, 0, count);
                limit(length + file.position());
            }
            fill(Channels.newInputStream(file.position(0)), length + file.size(), false);
        }
        return true;
    }

    private void resize(long size) throws IOException {
        limit(size - 1);
        bytes = Arrays.copyOf(bytes, (int) size);
    }

    private static void limit(long size) throws IOException {
        if (size > MAX_BYTES) {
            throw new IOException("File too large (the limit is " + MAX_BYTES + " bytes)");
        }
    }

    /** The same as {@link #canonicalize}, from canonical.c. The JVM's quick compiler has no vector instructions. */
    private static native int canonicalizeNatively(byte[] text, int from, int to, int keptBefore, boolean keepBlanks);

    /** Adds a range to the bytes that are kept at the start of the text, and returns their new number. */
    private static int canonicalize(byte[] text, int start, int end, int keptBefore, boolean keepBlanks) {
        int kept = keptBefore;
        // In pieces, so that the JIT compiles a whole method early rather than a loop that is under way.
        for (int from = start; from < end; from += 4096) {
            kept = canonicalizePiece(text, from, Math.min(end, from + 4096), kept, keepBlanks);
        }
        return kept;
    }

    private static int canonicalizePiece(byte[] text, int from, int to, int keptBefore, boolean keepBlanks) {
        int kept = keptBefore;
        int previous = kept == 0 ? 0 : text[kept - 1];
        for (int i = from; i < to; i++) {
            byte c = text[i];
            if (c == '\t' && !keepBlanks) {
                c = ' ';
            } else if (c == '\n' && previous == '\r') {
                kept--;
            }
            text[kept] = c;
            // No branch here: blanks come too irregularly to predict.
            int notBothBlank = (c ^ ' ') | (previous ^ ' ');
            kept += keepBlanks ? 1 : (notBothBlank | -notBothBlank) >>> 31;
            previous = c;
        }
        return kept;
    }
}
