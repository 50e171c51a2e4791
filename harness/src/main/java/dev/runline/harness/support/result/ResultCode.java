package dev.runline.harness.support.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a suite calls a result, and the verdict that this counts as. */
public record ResultCode(String name, Verdict verdict) {
    /** llvm-test-suite's codes for a program that did not build and one that is unchanged; lit's for a test that it rewrote. */
    private static final List<ResultCode> OF_KNOWN_SUITES = List.of(
            new ResultCode("NOEXE", Verdict.FAIL),
            new ResultCode("NOCHANGE", Verdict.PASS),
            new ResultCode("FIXED", Verdict.FAIL));

    public static ResultCode of(Verdict verdict) {
        return new ResultCode(verdict.name(), verdict);
    }

    /** For a name that comes without its verdict, as in lit's result files. */
    public static Optional<ResultCode> named(String name) {
        return Stream.concat(Stream.of(Verdict.values()).map(ResultCode::of), OF_KNOWN_SUITES.stream())
                .filter(code -> code.name.equals(name))
                .findFirst();
    }
}
