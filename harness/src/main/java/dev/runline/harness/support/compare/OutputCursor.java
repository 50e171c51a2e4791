package dev.runline.harness.support.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Interrupts;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Reads an output of any size, and remembers enough of the current line to show a difference. */
public final class OutputCursor {
    /** A longer run of digits is read as several numbers. */
    private static final int MAX_NUMBER = 1000;

    private static final int MAX_PADDING = 256;
    private static final int SHOWN = 60;

    private final InputStream in;
    private final byte[] buffer = new byte[64 << 10];
    private long unread;
    private int at;
    private int end;
    private long line = 1;

    /** Only the first {@code length} bytes are read. */
    public OutputCursor(InputStream in, long length) {
        this.in = in;
        this.unread = length;
    }

    /** The byte that far ahead, or -1 past the end. */
    int peek(int ahead) throws IOException {
        while (at + ahead >= end && unread > 0) {
            Interrupts.check();
            int dropped = Math.max(0, at - SHOWN - 1);
            System.arraycopy(buffer, dropped, buffer, 0, end - dropped);
            at -= dropped;
            end -= dropped;
            int count = in.read(buffer, end, (int) Math.min(unread, buffer.length - end));
            unread = count < 0 ? 0 : unread - count;
            end += Math.max(count, 0);
        }
        return at + ahead < end ? buffer[at + ahead] & 0xFF : -1;
    }

    /** Moves over bytes that have been peeked at. */
    void skip(int count) {
        for (int i = 0; i < count; i++) {
            line += buffer[at++] == '\n' ? 1 : 0;
        }
    }

    void skipWhitespace() throws IOException {
        while (isWhitespace(peek(0))) {
            skip(1);
        }
    }

    /**
     * The length of the number that starts here, or 0. White space before it is part of it, since a value that gains a
     * digit or a sign loses padding. Fortran's {@code D} may stand for {@code E}.
     */
    int numberLength() throws IOException {
        int padding = 0;
        while (padding < MAX_PADDING && isWhitespace(peek(padding))) {
            padding++;
        }
        int start = padding + (isSign(peek(padding)) ? 1 : 0);
        int whole = digitsEnd(start);
        int length = peek(whole) == '.' ? digitsEnd(whole + 1) : whole;
        if (whole == start && length <= whole + 1) {
            return 0;
        }
        if ("eEdD".indexOf(peek(length)) >= 0) {
            int digits = length + (isSign(peek(length + 1)) ? 2 : 1);
            int exponentEnd = digitsEnd(digits);
            return exponentEnd > digits ? exponentEnd : length;
        }
        return length;
    }

    boolean startsLike(OutputCursor other, int length) {
        return Arrays.equals(buffer, at, at + length, other.buffer, other.at, other.at + length);
    }

    double number(int length) {
        return Double.parseDouble(text(length).replace('d', 'e').replace('D', 'e'));
    }

    String text(int length) {
        return new String(buffer, at, length, ISO_8859_1).strip();
    }

    long line() {
        return line;
    }

    /** The line around here, in quotes. */
    String excerpt() throws IOException {
        int ahead = 0;
        while (ahead < SHOWN && peek(ahead) >= 0 && peek(ahead) != '\n') {
            ahead++;
        }
        int next = peek(ahead);
        int from = at;
        while (from > 0 && at - from < SHOWN && buffer[from - 1] != '\n') {
            from--;
        }
        if (next < 0 && from == at + ahead) {
            return "the end of the output";
        }
        String text = Utf8.withoutControls(Utf8.decode(buffer, from, at + ahead - from))
                .replace("\r", "\\r")
                .replace("\t", "\\t");
        return (from > 0 && buffer[from - 1] != '\n' ? "..." : "") + "'" + text + "'"
                + (next < 0 ? " with no newline" : next == '\n' ? "" : "...");
    }

    private int digitsEnd(int start) throws IOException {
        int ahead = start;
        while (ahead < MAX_NUMBER && peek(ahead) >= '0' && peek(ahead) <= '9') {
            ahead++;
        }
        return ahead;
    }

    private static boolean isWhitespace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static boolean isSign(int c) {
        return c == '+' || c == '-';
    }
}
