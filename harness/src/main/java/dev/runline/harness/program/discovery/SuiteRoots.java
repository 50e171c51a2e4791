package dev.runline.harness.program.discovery;

import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the root of the suite that a folder belongs to. */
final class SuiteRoots {
    private SuiteRoots() {}

    /** {@code tree} is the top of the CMake or make files that lead to the folder. */
    static Path of(Path folder, Optional<Path> tree) {
        Path topmost = null;
        for (Path above = folder; above != null; above = above.getParent()) {
            Optional<TomlTable> file = SettingsFile.in(above);
            if (file.flatMap(SettingsFile::suiteName).isPresent()) {
                return above;
            }
            topmost = file.isPresent() ? above : topmost;
        }
        return Stream.of(tree, layoutFolder(folder).map(Path::getParent), Optional.ofNullable(topmost))
                .flatMap(Optional::stream)
                .min(Comparator.comparingInt(Path::getNameCount))
                .orElse(folder);
    }

    static Optional<Path> layoutFolder(Path folder) {
        for (Path above = folder; above != null; above = above.getParent()) {
            if (above.endsWith("SingleSource") || above.endsWith("MultiSource")) {
                return Optional.of(above);
            }
        }
        return Optional.empty();
    }
}
