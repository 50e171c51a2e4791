package dev.runline.harness.fragment;

import dev.runline.harness.support.result.TestName;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * What the command line says about all tests, over what their suites say.
 *
 * @param timeout zero for no limit
 * @param retries for tests and suites that do not give their own
 * @param xfail names or paths of tests that are expected to fail
 * @param xfailNot names or paths of tests that are not, whatever they say
 * @param bless present if checks are to be rewritten first; it holds the paths that the user named
 */
public record Overrides(
        Optional<Duration> timeout,
        int retries,
        Set<String> xfail,
        Set<String> xfailNot,
        Set<Switch> switches,
        Optional<Set<Path>> bless) {
    public static final Overrides NONE = new Overrides(Optional.empty(), Set.of());

    public Overrides(Optional<Duration> timeout, Set<Switch> switches) {
        this(timeout, 0, Set.of(), Set.of(), switches, Optional.empty());
    }

    public enum Switch {
        /** Spawn every command that has an executable. */
        PLAIN,
        /** Fail a DejaGNU test whose last command hides an earlier failure. */
        STRICT,
        /** Have a failed FileCheck show a diff in place of its dump of the input. */
        DIFF,
        EXCLUDE_XFAIL,
        NO_EXECUTE,
        /** Run each GoogleTest program in one process. */
        NO_GTEST_SHARDING
    }

    public boolean has(Switch wanted) {
        return switches.contains(wanted);
    }

    public boolean expectsFailure(TestName test, boolean byItsOwnWord) {
        if (xfail.isEmpty() && xfailNot.isEmpty()) {
            return byItsOwnWord;
        }
        return !names(xfailNot, test) && (byItsOwnWord || names(xfail, test));
    }

    private static boolean names(Set<String> list, TestName test) {
        return list.contains(test.path()) || list.contains(test.toString());
    }
}
