package dev.runline.harness.support.result;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a suite calls a result, and the verdict that this counts as.
 *
 * @param label what the summary calls the tests that have it
 */
public record ResultCode(String name, Verdict verdict, String label) implements Comparable<ResultCode> {
    /** llvm-test-suite's codes for a program that did not build and one that is unchanged; lit's for a test that it rewrote. */
    private static final List<ResultCode> OF_KNOWN_SUITES = List.of(
            new ResultCode("NOEXE", Verdict.FAIL, "Executable Missing"),
            new ResultCode("NOCHANGE", Verdict.PASS, "Executable Unchanged"),
            new ResultCode("FIXED", Verdict.FAIL, "Fixed"));

    /** A test that was left out since nothing that it depends on has changed. */
    public static final ResultCode UNAFFECTED = new ResultCode("SKIPPED", Verdict.SKIPPED, "Unaffected");

    public static ResultCode of(Verdict verdict) {
        return new ResultCode(verdict.name(), verdict, verdict.label());
    }

    /** For a name that comes without its verdict, as in lit's result files. An unknown one must not pass for a PASS. */
    public static ResultCode named(String name) {
        return Stream.concat(Stream.of(Verdict.values()).map(ResultCode::of), OF_KNOWN_SUITES.stream())
                .filter(code -> code.name.equals(name))
                .findFirst()
                .orElse(new ResultCode(name, Verdict.UNRESOLVED, name));
    }

    /** Whether its name alone does not give its verdict. */
    public boolean isCustom() {
        return !name.equals(verdict.name());
    }

    // Written out, since the first call of a record's own takes longer than a test.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResultCode that
                && verdict == that.verdict
                && name.equals(that.name)
                && label.equals(that.label);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    /** In the order of the summary: a suite's own codes come last. */
    @Override
    public int compareTo(ResultCode other) {
        int order = Boolean.compare(isCustom(), other.isCustom());
        order = order != 0 ? order : verdict.compareTo(other.verdict);
        order = order != 0 ? order : name.compareTo(other.name);
        return order != 0 ? order : Boolean.compare(equals(UNAFFECTED), other.equals(UNAFFECTED));
    }
}
