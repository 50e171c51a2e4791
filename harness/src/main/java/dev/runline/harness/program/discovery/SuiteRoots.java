package dev.runline.harness.program.discovery;

import java.util.Optional;
import java.nio.file.Path;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.settings.TomlTable;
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
        Path unnamed = tree.or(() -> layoutFolder(folder).map(Path::getParent)).orElse(folder);
        return topmost != null && unnamed.startsWith(topmost) ? topmost : unnamed;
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
