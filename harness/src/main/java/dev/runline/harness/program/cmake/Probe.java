package dev.runline.harness.program.cmake;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Target;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Answers the questions that a CMake file asks about the compiler and the machine. */
public interface Probe {
    /** Whether the compiler under test makes an executable of the source. */
    boolean builds(String source, Language language, List<String> flags);

    Optional<Path> find(String tool);

    Environment environment();

    /** What the compiler under test builds for. */
    Target target();
}
