package dev.runline.harness.fragment.bless;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Knows a crash by what is printed, for when a driver, a script or {@code not} has turned it into a plain status. */
public final class CrashReports {
    private static final List<Pattern> SIGNS = Stream.of(
                    "PLEASE submit a bug report|Stack dump:|command failed due to signal",
                    "internal compiler error",
                    "Assertion [`'].*' failed|Assertion failed: ",
                    "UNREACHABLE executed",
                    "ERROR: \\w+Sanitizer",
                    "terminate called ",
                    "Traceback \\(most recent call last\\)|Exception in thread \"|' panicked at ",
                    "Segmentation fault|Bus error|Illegal instruction|Floating point exception|Trace/breakpoint trap"
                            + "|\\(core dumped\\)|(?m)(^|\\d +)(Aborted|Killed)($|  )")
            .map(Pattern::compile)
            .toList();

    private CrashReports() {}

    /** The first sign of a crash that is printed, of a kind that the test does not already expect. */
    public static Optional<String> unexpected(String printed, String expected) {
        return SIGNS.stream()
                .filter(sign -> !sign.matcher(expected).find())
                .flatMap(sign -> sign.matcher(printed).results())
                .map(MatchResult::group)
                .findFirst();
    }
}
