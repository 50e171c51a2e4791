package dev.runline.harness.filecheck;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hole in a pattern, filled at the time of the search by a string variable or a number.
 *
 * @param spelling the variable's name or the numeric block, as written
 * @param index where the value goes in the pattern's regular expression
 * @param plainIndex where it goes in the pattern's plain text
 */
record PatternSubstitution(
        SourceBuffer source,
        int position,
        String spelling,
        @Nullable NumericBlock number,
        int index,
        int plainIndex) {

    /** The text to find; or null, with the reasons added to the problems. */
    @Nullable
    String value(Variables variables, List<Problem> problems) {
        if (number == null) {
            String value = variables.string(spelling);
            if (value == null) {
                problems.add(new Problem(source, position, "undefined variable: " + spelling));
            }
            return value;
        }
        var overflow =
                new Problem(source, position, "unable to substitute variable or numeric expression: overflow error");
        BigInteger value = requireNonNull(number.expression()).evaluate(problems, overflow);
        String text = value == null ? null : number.format().write(value);
        if (value != null && text == null) {
            problems.add(overflow);
        }
        return text;
    }
}
