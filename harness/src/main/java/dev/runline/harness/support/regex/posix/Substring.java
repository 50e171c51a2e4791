package dev.runline.harness.support.regex.posix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Interrupts;

/** Horspool's search for a fixed string. */
public final class Substring {
    private static final int LONGEST_SHIFT = 127;

    private final byte[] needle;
    private final boolean ignoreCase;
    private final byte[] shifts = new byte[256];

    public Substring(String text, boolean ignoreCase) {
        this.ignoreCase = ignoreCase;
        needle = text.getBytes(ISO_8859_1);
        int last = needle.length - 1;
        // Entries hold what to take off the full shift, so that a fresh table needs no filling.
        int full = Math.min(needle.length, LONGEST_SHIFT);
        for (int i = needle.length - full; i <= last; i++) {
            int c = needle[i] & 0xFF;
            shifts[c] = (byte) (full - (last - i));
            if (ignoreCase) {
                shifts[ByteSets.otherCase(c)] = shifts[c];
            }
        }
    }

    public int length() {
        return needle.length;
    }

    /** The start of the first occurrence that lies within {@code [from, to)}, or -1. */
    public int find(byte[] text, int from, int to) {
        int last = needle.length - 1;
        if (last < 0) {
            return from;
        }
        int full = Math.min(needle.length, LONGEST_SHIFT);
        byte[] table = shifts;
        for (long end = (long) from + last; end < to; ) {
            int shift = full - table[text[(int) end] & 0xFF];
            if (shift == 0) {
                if (occursAt(text, (int) end - last)) {
                    return (int) end - last;
                }
                shift = 1;
            }
            end += shift;
        }
        return -1;
    }

    private boolean occursAt(byte[] text, int start) {
        for (int i = 0; i < needle.length; i++) {
            int c = text[start + i] & 0xFF;
            int wanted = needle[i] & 0xFF;
            if (c != wanted && !(ignoreCase && ByteSets.otherCase(c) == wanted)) {
                if (i > 64) {
                    Interrupts.check();
                }
                return false;
            }
        }
        return true;
    }
}
