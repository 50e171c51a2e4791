package dev.runline.harness.support.text;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one place that reads what users type: tests, settings and Tcl files. */
public final class TextFile {
    /** LLVM's largest tests are under 20 MB. */
    public static final int MAX_BYTES = 256 << 20;

    public static final String BYTE_ORDER_MARK = "\uFEFF";

    private TextFile() {}

    /** The file's text without a byte-order mark. Bytes that are not UTF-8 are kept, as {@link Utf8} keeps them. */
    public static String read(Path file) {
        String text = Utf8.decode(bytes(file));
        return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    }

    /** The file as it is, once it is known to be neither too large nor in a wide encoding. */
    public static byte[] bytes(Path file) {
        try {
            // File is the quicker, and Files says why a file cannot be read.
            File plain = file.toFile();
            if (!plain.isFile()
                    && !Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
                throw BadInputException.in(file, "not a regular file");
            }
            if (plain.length() > MAX_BYTES) {
                throw BadInputException.in(file, "the file is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
            }
            byte[] bytes;
            try (var in = new FileInputStream(plain)) {
                bytes = in.readAllBytes();
            }
            String wide = wideEncoding(bytes);
            if (wide != null) {
                throw BadInputException.in(file, "the file is in " + wide + "; save it as UTF-8");
            }
            return bytes;
        } catch (IOException e) {
            throw BadInputException.in(file, "read", e);
        }
    }

    /** The lines without their ends. A lone CR ends a line only in a file that has no LF. */
    public static List<String> lines(String text) {
        char terminator = terminator(text);
        var lines = new ArrayList<String>();
        for (int start = 0; start < text.length(); ) {
            int end = text.indexOf(terminator, start);
            end = end < 0 ? text.length() : end;
            lines.add(text.substring(start, end > start && text.charAt(end - 1) == '\r' ? end - 1 : end));
            start = end + 1;
        }
        return lines;
    }

    public static char terminator(String text) {
        return text.indexOf('\n') < 0 ? '\r' : '\n';
    }

    private static @Nullable String wideEncoding(byte[] bytes) {
        if (bytes.length < 4 || (bytes[0] > 0 && bytes[1] > 0)) {
            return null;
        }
        int start = ByteBuffer.wrap(bytes).getInt();
        if (start == 0xFFFE0000 || start == 0x0000FEFF) {
            return "UTF-32";
        }
        if (start >>> 16 == 0xFFFE || start >>> 16 == 0xFEFF) {
            return "UTF-16";
        }
        // Without a mark, ASCII text in UTF-16 has a NUL in every other byte.
        int sample = Math.min(bytes.length, 16) & ~1;
        boolean littleEndian = bytes[0] != 0;
        for (int i = 0; i < sample; i++) {
            if ((bytes[i] == 0) != (i % 2 == 1 == littleEndian)) {
                return null;
            }
        }
        return "UTF-16";
    }
}
