package dev.runline.harness.program.discovery;

import dev.runline.harness.program.cmake.CMakeTree;
import dev.runline.harness.program.make.Makefile;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.ProgramChoices;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs that llvm-test-suite's own files describe. Where a folder has both kinds, CMake's is the newer. */
final class BuildFiles {
    private BuildFiles() {}

    /** The top of the files that lead to a folder. */
    static Optional<Path> top(Path folder) {
        return CMakeTree.around(folder).map(CMakeTree::top).or(() -> Makefile.top(folder));
    }

    /** Those in and below the folder; empty if no such file describes it. */
    static Optional<List<Program>> read(ProgramFolder folder, ProgramChoices choices, MethodChoice methods)
            throws IOException {
        Path path = folder.path();
        Optional<CMakeTree> tree = CMakeTree.around(path);
        if (tree.isEmpty()) {
            return Makefile.isIn(path)
                    ? Optional.of(Makefile.programs(
                            path, choices.size(), methods.probe(folder).target()))
                    : Optional.empty();
        }
        Path described = Stream.iterate(path, Path::getParent)
                .filter(CMakeTree::hasLists)
                .findFirst()
                .orElseThrow();
        List<Program> programs = tree.get()
                .programs(
                        described,
                        choices.size(),
                        folder.suite().outputRoot().resolve("generated"),
                        methods.probe(folder),
                        choices.tools().options());
        if (described.equals(path)) {
            return Optional.of(programs);
        }
        // A folder without a file of its own may hold some of a program's sources, or lead to other folders.
        return Optional.of(programs.stream()
                        .filter(program -> program.folder().startsWith(path)
                                || program.build().sources().stream()
                                        .anyMatch(source -> source.file().startsWith(path)))
                        .toList())
                .filter(found -> !found.isEmpty());
    }
}
