package dev.runline.harness.fragment;

import dev.runline.harness.script.Substitution;
import dev.runline.harness.script.Target;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * How a folder's tests are read, by lit's directives.
 *
 * @param preamble commands that run before each test's own
 * @param target what XFAIL items are also held against, by DejaGNU's rules
 */
public record ScriptRules(
        List<Substitution> substitutions,
        OptionalInt recursionLimit,
        List<String> preamble,
        Features features,
        OptionalInt retries,
        Optional<Target> target) {

    /**
     * What REQUIRES and its kin are held against.
     *
     * @param limitTo if not empty, only tests that require one of these run
     * @param supported false if no test of the folder runs
     */
    public record Features(Set<String> available, Set<String> limitTo, boolean supported) {}
}
