package dev.runline.harness.support.regex.posix;

/** Sets of bytes as four words of bits, and the C locale's view of a byte. */
final class ByteSets {
    private ByteSets() {}

    static boolean has(long[] set, int c) {
        return (set[c >> 6] & (1L << c)) != 0;
    }

    static void add(long[] set, int c) {
        set[c >> 6] |= 1L << c;
    }

    static int otherCase(int c) {
        int lower = c | 0x20;
        return lower >= 'a' && lower <= 'z' ? c ^ 0x20 : c;
    }

    static boolean isWord(int c) {
        return otherCase(c) != c || (c >= '0' && c <= '9') || c == '_';
    }

    /** The members of a class such as {@code alpha}, as pairs of first and last; empty if there is no such class. */
    static String ranges(String name) {
        return switch (name) {
            case "alnum" -> "09AZaz";
            case "alpha" -> "AZaz";
            case "blank" -> "  \t\t";
            case "cntrl" -> "\001\037\177\177";
            case "digit" -> "09";
            case "graph" -> "!~";
            case "lower" -> "az";
            case "print" -> " ~";
            case "punct" -> "!/:@[`{~";
            case "space" -> "\t\r  ";
            case "upper" -> "AZ";
            case "xdigit" -> "09AFaf";
            default -> "";
        };
    }
}
