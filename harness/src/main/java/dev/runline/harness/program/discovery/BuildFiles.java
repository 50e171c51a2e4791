package dev.runline.harness.program.discovery;

import java.util.List;
import java.util.Optional;
import java.nio.file.Path;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
/** The programs that llvm-test-suite's own files describe. */
final class BuildFiles {
    private BuildFiles() {}

    static Optional<Path> top(Path folder) {
        return Optional.empty();
    }

    static Optional<List<Program>> read(ProgramFolder folder, Size size) {
        return Optional.empty();
    }
}
