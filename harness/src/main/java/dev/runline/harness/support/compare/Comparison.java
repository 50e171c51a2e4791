package dev.runline.harness.support.compare;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds the first difference between two outputs, in constant memory. */
public final class Comparison {
    private Comparison() {}

    /** Such as "line 3: expected 'a', got 'b'". */
    public static Optional<String> firstDifference(Path actual, Path expected, Tolerance tolerance) throws IOException {
        return firstDifference(actual, expected, Long.MAX_VALUE, tolerance);
    }

    public static Optional<String> firstDifference(Path actual, Path expected, long expectedLength, Tolerance tolerance)
            throws IOException {
        try (InputStream got = Files.newInputStream(actual);
                InputStream wanted = Files.newInputStream(expected)) {
            return firstDifference(
                    new OutputCursor(got, Long.MAX_VALUE), new OutputCursor(wanted, expectedLength), tolerance);
        }
    }

    public static Optional<String> firstDifference(OutputCursor actual, OutputCursor expected, Tolerance tolerance)
            throws IOException {
        while (true) {
            if (tolerance.ignoresWhitespace()) {
                actual.skipWhitespace();
                expected.skipWhitespace();
            }
            int got = tolerance.numeric() ? actual.numberLength() : 0;
            int wanted = got > 0 ? expected.numberLength() : 0;
            if (wanted > 0) {
                boolean same = got == wanted && actual.startsLike(expected, got);
                if (!same && !tolerance.accepts(actual.number(got), expected.number(wanted))) {
                    String cause =
                            " (" + actual.text(got) + " is not within the tolerance of " + expected.text(wanted) + ")";
                    actual.skipWhitespace();
                    expected.skipWhitespace();
                    return Optional.of(describe(actual, expected) + cause);
                }
                actual.skip(got);
                expected.skip(wanted);
            } else if (actual.peek(0) != expected.peek(0)) {
                return Optional.of(describe(actual, expected));
            } else if (actual.peek(0) < 0) {
                return Optional.empty();
            } else {
                actual.skip(1);
                expected.skip(1);
            }
        }
    }

    private static String describe(OutputCursor actual, OutputCursor expected) throws IOException {
        return "line " + expected.line() + ": expected " + expected.excerpt() + ", got " + actual.excerpt();
    }
}
