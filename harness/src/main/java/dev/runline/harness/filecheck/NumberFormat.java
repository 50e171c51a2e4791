package dev.runline.harness.filecheck;

import java.math.BigInteger;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a number is written, as in {@code %#.8x}.
 *
 * @param conversion one of u, d, x and X
 * @param precision the least number of digits
 * @param prefixed whether {@code 0x} leads
 */
record NumberFormat(char conversion, int precision, boolean prefixed) {
    static final NumberFormat UNSIGNED = new NumberFormat('u', 0, false);

    boolean sameAs(NumberFormat other) {
        return conversion == other.conversion && precision == other.precision && prefixed == other.prefixed;
    }

    /** A regular expression for any number in this format. */
    String wildcard() {
        String letters = conversion == 'x' ? "a-f" : conversion == 'X' ? "A-F" : "";
        var out = new StringBuilder(prefixed ? "0x" : conversion == 'd' ? "-?" : "");
        if (precision == 0) {
            return out.append("[0-9").append(letters).append("]+").toString();
        }
        out.append("([1-9").append(letters).append("][0-9").append(letters).append("]*)?");
        return out.append("[0-9")
                .append(letters)
                .append("]{")
                .append(precision)
                .append('}')
                .toString();
    }

    /** The value written out, or null if it is negative and the format has no sign. */
    @Nullable
    String write(BigInteger value) {
        if (value.signum() < 0 && conversion != 'd') {
            return null;
        }
        String digits = value.abs().toString(radix());
        return (value.signum() < 0 ? "-" : "")
                + (prefixed ? "0x" : "")
                + "0".repeat(Math.max(0, precision - digits.length()))
                + (conversion == 'X' ? digits.toUpperCase(Locale.ROOT) : digits);
    }

    /** The value of a text that matched this format. */
    BigInteger read(String text) {
        // LLVM reads as zero both 0X, which --ignore-case lets match, and a group that took no part in the match.
        if (text.startsWith("0X") || text.isEmpty()) {
            return BigInteger.ZERO;
        }
        return new BigInteger(prefixed ? text.substring(2) : text, radix());
    }

    private int radix() {
        return conversion == 'x' || conversion == 'X' ? 16 : 10;
    }
}
