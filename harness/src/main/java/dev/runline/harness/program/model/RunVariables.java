package dev.runline.harness.program.model;

import dev.runline.harness.support.compare.Tolerance;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The variables that llvm-test-suite's CMake files and Makefiles have in common. */
public final class RunVariables {
    private RunVariables() {}

    /** {@code variables} gives the value of one that is set to something true. */
    public static Expectation expectation(Path base, Function<String, Optional<String>> variables) {
        Tolerance tolerance = Tolerance.EXACT.ignoringWhitespace(
                variables.apply("FP_IGNOREWHITESPACE").isPresent());
        try {
            tolerance = variables
                    .apply("FP_TOLERANCE")
                    .map(Tolerance::parse)
                    .map(tolerance::withRelative)
                    .orElse(tolerance);
            tolerance = variables
                    .apply("FP_ABSTOLERANCE")
                    .map(Tolerance::parse)
                    .map(tolerance::withAbsolute)
                    .orElse(tolerance);
        } catch (IllegalArgumentException e) {
            throw new NotUnderstoodException(String.valueOf(e.getMessage()));
        }
        boolean unchecked = Stream.of("NO_REFERENCE_OUTPUT", "DISABLE_DIFFS", "PROGRAM_IS_NONDETERMINISTIC")
                .anyMatch(name -> variables.apply(name).isPresent());
        Expectation.Kind kind =
                variables.apply("HASH_PROGRAM_OUTPUT").isPresent() ? Expectation.Kind.HASH : Expectation.Kind.OUTPUT;
        boolean mustSucceed = variables.apply("PROGRAM_REQUIRED_TO_EXIT_OK").isPresent();
        return new Expectation(base, unchecked ? Expectation.Kind.STATUS : kind, tolerance, mustSucceed);
    }

    /** Splits the value of a variable that a shell would read. */
    public static CommandText words(String variable, String text) {
        return CommandText.parse(text)
                .orElseThrow(() ->
                        new NotUnderstoodException(variable + " needs a shell, for more than quotes and '<': " + text));
    }
}
