package dev.runline.harness.support.compare;

/**
 * How far two outputs may differ.
 *
 * @param numeric whether numbers are compared by value, as they are once either tolerance is given, even as zero
 */
public record Tolerance(boolean numeric, double relative, double absolute, boolean ignoresWhitespace) {
    public static final Tolerance EXACT = new Tolerance(false, 0, 0, false);

    public Tolerance withRelative(double value) {
        return new Tolerance(true, value, absolute, ignoresWhitespace);
    }

    public Tolerance withAbsolute(double value) {
        return new Tolerance(true, relative, value, ignoresWhitespace);
    }

    public Tolerance ignoringWhitespace(boolean ignores) {
        return new Tolerance(numeric, relative, absolute, ignores);
    }

    /** Throws {@link IllegalArgumentException} unless the text is a plain number from 0 up. */
    public static double parse(String text) {
        if (!text.matches("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                || Double.isInfinite(Double.parseDouble(text))) {
            throw new IllegalArgumentException("'" + text + "' is not a tolerance, which is a number from 0 up");
        }
        return Double.parseDouble(text);
    }

    /** Within either tolerance is enough. Every comparison is one that NaN fails. */
    public boolean accepts(double actual, double expected) {
        return Math.abs(actual - expected) <= absolute
                || Math.abs(expected != 0 ? actual / expected - 1 : expected / actual - 1) <= relative;
    }
}
