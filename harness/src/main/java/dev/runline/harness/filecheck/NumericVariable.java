package dev.runline.harness.filecheck;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** A numeric variable. Its first mention fixes its format. */
final class NumericVariable {
    final String name;
    final NumberFormat format;
    /** The line of its first definition, or 0 if that is not in the check file. */
    final int line;

    @Nullable
    BigInteger value;

    NumericVariable(String name, NumberFormat format, int line) {
        this.name = name;
        this.format = format;
        this.line = line;
    }
}
