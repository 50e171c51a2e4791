package dev.runline.harness.filecheck;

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

    private byte[] bytes = new byte[0];
    private int length;

    private SourceReader() {}

    static SourceBuffer read(String name, Invocation invocation, boolean keepBlanks) throws IOException {
        var reader = new SourceReader();
        // Inside the runner, these paths would name the runner's stdin and not the command's.
        if (name.equals("-") || name.equals("/dev/stdin") || name.equals("/dev/fd/0")) {
            reader.fill(invocation.in(), invocation.in().available(), true);
        } else if (name.isEmpty()) {
            throw new NoSuchFileException(name);
        } else {
            Path file = invocation.resolve(name);
            try (InputStream in = open(file)) {
                reader.fill(in, file.toFile().length(), true);
            }
        }
        int length = canonicalize(reader.bytes, reader.length, keepBlanks);
        return new SourceBuffer(name.equals("-") ? "<stdin>" : SourceBuffer.bytesOf(name), reader.bytes, length);
    }

    static SourceBuffer of(byte[] content, boolean keepBlanks) {
        byte[] copy = content.clone();
        return new SourceBuffer("", copy, canonicalize(copy, copy.length, keepBlanks));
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

    private static int canonicalize(byte[] text, int length, boolean keepBlanks) {
        int kept = 0;
        // In pieces, so that the JIT compiles a whole method early rather than a loop that is under way.
        for (int from = 0; from < length; from += 4096) {
            kept = canonicalize(text, from, Math.min(length, from + 4096), kept, keepBlanks);
        }
        return kept;
    }

    private static int canonicalize(byte[] text, int from, int to, int keptBefore, boolean keepBlanks) {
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
