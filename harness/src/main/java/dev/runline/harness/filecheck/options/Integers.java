package dev.runline.harness.filecheck.options;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Unsigned integers as LLVM spells them: decimal, or after {@code 0x}, {@code 0b}, {@code 0o} or {@code 0}. */
public final class Integers {
    private Integers() {}

    /** The radix that the text at {@code at} announces. */
    public static int radix(String text, int at, int end) {
        if (at + 1 >= end || text.charAt(at) != '0') {
            return 10;
        }
        char c = text.charAt(at + 1);
        return c == 'x' || c == 'X' ? 16 : c == 'b' || c == 'B' ? 2 : c == 'o' || (c >= '0' && c <= '9') ? 8 : 10;
    }

    /** Where the digits begin, after any announcement of the radix. */
    public static int digitsStart(String text, int at, int radix) {
        return radix == 10 ? at : text.charAt(at + 1) <= '9' ? at + 1 : at + 2;
    }

    public static int digitsEnd(String text, int start, int end, int radix) {
        int at = start;
        while (at < end && text.charAt(at) < 128 && Character.digit(text.charAt(at), radix) >= 0) {
            at++;
        }
        return at;
    }

    /** The value of a word that is one integer and no more. */
    static @Nullable BigInteger parse(String word) {
        int radix = radix(word, 0, word.length());
        int start = digitsStart(word, 0, radix);
        boolean whole = start < word.length() && digitsEnd(word, start, word.length(), radix) == word.length();
        return whole ? new BigInteger(word.substring(start), radix) : null;
    }
}
