package dev.runline.harness.fragment.lint;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.LitRelease;
import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** A file to be linted as a test, with its suite's view of it if it is in one. */
record LintedTest(Path file, Optional<Fragment> fragment, Environment outsideSuites) {
    Path folder() {
        return requireNonNull(file.getParent());
    }

    /** Whether it has lit's directives, as is assumed outside a suite, and not only RUN and XFAIL. */
    boolean hasConditions() {
        return fragment.isEmpty() || rules().isPresent();
    }

    Optional<ScriptRules> rules() {
        return fragment.flatMap(test -> test.directives().rules());
    }

    LitRelease release() {
        return rules().map(ScriptRules::release).orElse(LitRelease.LATEST);
    }

    Dialect dialect() {
        return fragment.map(test -> test.setup().shell().dialect()).orElse(Dialect.LIT);
    }

    /** What {@code %t} stands for. */
    Path temporary() {
        return fragment.map(Fragment::temporary).orElse(folder().resolve("Output/" + file.getFileName() + ".tmp"));
    }

    boolean isScratch(Path other) {
        return other.startsWith(requireNonNull(temporary().getParent()));
    }

    /** As the test's commands would see it; empty if unset. */
    String variable(String name) {
        return environment().get(name).orElse("");
    }

    /** The file that a word would run. */
    Optional<Path> program(String word) {
        try {
            return word.contains("/")
                    ? Optional.of(folder().resolve(word))
                    : environment().which(word, folder());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private Environment environment() {
        try {
            return fragment.isPresent() ? fragment.get().setup().toolbox().environment() : outsideSuites;
        } catch (IOException e) {
            throw BadInputException.in(file, "prepare the suite's tools", e);
        }
    }
}
