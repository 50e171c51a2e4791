package dev.runline.harness.support.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/**
 * UTF-8 that loses nothing: a byte that is not part of a valid sequence becomes a lone surrogate and encodes back to
 * itself. A Latin-1 word in a RUN line thus reaches the tool as it was written.
 */
public final class Utf8 {
    private static final int ESCAPE_BASE = 0xDC00;
    private static final char REPLACEMENT = '\uFFFD';

    private Utf8() {}

    public static String decode(byte[] bytes) {
        return decode(bytes, 0, bytes.length);
    }

    public static String decode(byte[] bytes, int offset, int length) {
        String plain = new String(bytes, offset, length, UTF_8);
        if (plain.indexOf(REPLACEMENT) < 0) {
            return plain;
        }
        var decoder = UTF_8.newDecoder();
        var in = ByteBuffer.wrap(bytes, offset, length);
        var out = CharBuffer.allocate(length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (ESCAPE_BASE + (in.get() & 0xFF)));
        }
        return out.flip().toString();
    }

    public static byte[] encode(String text) {
        int escape = nextEscape(text, 0);
        if (escape < 0) {
            return text.getBytes(UTF_8);
        }
        var out = new ByteArrayOutputStream(text.length());
        int from = 0;
        for (; escape >= 0; escape = nextEscape(text, from)) {
            out.writeBytes(text.substring(from, escape).getBytes(UTF_8));
            out.write(text.charAt(escape) - ESCAPE_BASE);
            from = escape + 1;
        }
        out.writeBytes(text.substring(from).getBytes(UTF_8));
        return out.toByteArray();
    }

    /** Whether the text came from valid UTF-8. */
    public static boolean isValid(String text) {
        return nextEscape(text, 0) < 0;
    }

    /** The text with each invalid byte spelt {@code \xNN}, for formats that must be valid Unicode. */
    public static String printable(String text) {
        var out = new StringBuilder();
        int from = 0;
        for (int escape = nextEscape(text, 0); escape >= 0; escape = nextEscape(text, from)) {
            out.append(text, from, escape).append("\\x").append(Integer.toHexString(text.charAt(escape) - ESCAPE_BASE));
            from = escape + 1;
        }
        return from == 0 ? text : out.append(text, from, text.length()).toString();
    }

    /** As {@link #printable}, and also without the control characters that XML and HTML forbid. */
    public static String withoutControls(String text) {
        var out = new StringBuilder(text.length());
        for (char c : printable(text).toCharArray()) {
            if ((c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xFFFE) {
                out.append(c < 0x10 ? "\\x0" : c < ' ' ? "\\x" : "\\u").append(Integer.toHexString(c));
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    private static int nextEscape(String text, int from) {
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= ESCAPE_BASE + 0x80
                    && c <= ESCAPE_BASE + 0xFF
                    && (i == 0 || !Character.isHighSurrogate(text.charAt(i - 1)))) {
                return i;
            }
        }
        return -1;
    }
}
