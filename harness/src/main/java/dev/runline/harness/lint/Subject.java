package dev.runline.harness.lint;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.DejaGnuTest;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.process.Environment;
import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.text.BadInputException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** A file to be linted as a test, with its suite's view of it if it is in one. */
record Subject(Path file, Optional<Fragment> fragment) {
    Path folder() {
        return requireNonNull(file.getParent());
    }

    boolean isDejaGnu() {
        return fragment.orElse(null) instanceof DejaGnuTest;
    }

    Optional<ScriptRules> rules() {
        return fragment.orElse(null) instanceof ScriptTest test ? Optional.of(test.rules()) : Optional.empty();
    }

    Dialect dialect() {
        return fragment.map(test -> test.site().shell().dialect()).orElse(Dialect.LIT);
    }

    /** What {@code %t} stands for. */
    Path temporary() {
        String name = String.valueOf(file.getFileName());
        return fragment.map(test -> test.site().scratch().temporary(name))
                .orElse(folder().resolve("Output/" + name + ".tmp"));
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
            return fragment.isPresent() ? fragment.get().site().toolbox().environment() : Environment.inherited();
        } catch (IOException e) {
            throw BadInputException.in(file, "prepare the suite's tools", e);
        }
    }
}
