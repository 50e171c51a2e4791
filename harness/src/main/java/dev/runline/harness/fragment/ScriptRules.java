package dev.runline.harness.fragment;

import dev.runline.harness.fragment.script.LitRelease;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.fragment.script.XfailTarget;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;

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
        Optional<XfailTarget> target,
        LitRelease release) {
    public ScriptRules(
            List<Substitution> substitutions,
            OptionalInt recursionLimit,
            List<String> preamble,
            Features features,
            OptionalInt retries,
            Optional<XfailTarget> target) {
        this(substitutions, recursionLimit, preamble, features, retries, target, LitRelease.LATEST);
    }

    /**
     * What REQUIRES and its kin are held against.
     *
     * @param limitTo if not empty, only tests that require one of these run
     * @param possible adds those that the configuration could define, on some machine, for the tests of a folder
     * @param supported false if no test of the folder runs
     */
    public record Features(
            Set<String> available, Set<String> limitTo, BiConsumer<Path, Vocabulary> possible, boolean supported) {}
}
