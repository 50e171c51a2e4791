package dev.runline.compiler.kal.syntax;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Reads source text a line at a time, and no further than asked. It is UTF-8, or UTF-16 with a byte-order mark. */
public final class Lines {
    private static final int MAX_LENGTH = 10_000_000;
    private static final char BYTE_ORDER_MARK = '\ufeff';

    private final InputStream input;
    private @Nullable Reader reader;
    private boolean afterReturn;

    public Lines(InputStream input) {
        this.input = new BufferedInputStream(input);
    }

    /** The next line without its LF, CRLF or CR; null at the end. */
    public @Nullable String next() throws IOException {
        Reader text = reader();
        StringBuilder line = new StringBuilder();
        int c = text.read();
        if (afterReturn && c == '\n') {
            c = text.read();
        }
        // Files that were joined have a mark at the start of each part.
        if (c == BYTE_ORDER_MARK) {
            c = text.read();
        }
        for (; c >= 0 && c != '\n' && c != '\r'; c = text.read()) {
            if (line.length() == MAX_LENGTH) {
                throw new IOException("a line is longer than " + MAX_LENGTH + " characters");
            }
            line.append((char) c);
        }
        afterReturn = c == '\r';
        return c < 0 && line.isEmpty() ? null : line.toString();
    }

    private Reader reader() throws IOException {
        if (reader == null) {
            input.mark(1);
            int first = input.read();
            input.reset();
            // No UTF-8 has these bytes. And a terminal gives its end of input only once.
            Charset charset = first == 0xfe || first == 0xff ? UTF_16 : UTF_8;
            reader = first < 0 ? Reader.nullReader() : new BufferedReader(new InputStreamReader(input, charset));
        }
        return reader;
    }
}
