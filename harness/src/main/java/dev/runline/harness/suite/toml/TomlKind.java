package dev.runline.harness.suite.toml;

import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.SuiteKind;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.settings.TomlTable;
import java.nio.file.Path;
import java.util.Optional;

/** runline's own suites, whose root has a {@code runline.toml} with a name. */
public record TomlKind(Workspace workspace) implements SuiteKind {
    @Override
    public boolean isRoot(Path folder) {
        Optional<TomlTable> file = SettingsFile.in(folder);
        return file.isPresent() && SettingsFile.suiteName(file.get()).isPresent();
    }

    @Override
    public Folder open(Path root) {
        TomlTable file = SettingsFile.in(root).orElseThrow();
        return TomlFolder.root(workspace, SettingsFile.suiteName(file).orElseThrow(), file);
    }

    /** The root need not have a file, as that of whole programs need not. */
    @Override
    public boolean getsEmbeddedUnasked(Path root, Path folder) {
        var settings = new SuiteSettings(
                workspace, SettingsFile.in(root).orElseGet(() -> TomlTable.parse(root.resolve(SettingsFile.NAME), "")));
        for (int depth = root.getNameCount() + 1; depth <= folder.getNameCount(); depth++) {
            settings = SettingsFile.in(folder.getRoot().resolve(folder.subpath(0, depth)))
                    .map(settings::refinedBy)
                    .orElse(settings);
        }
        return settings.embedded().isPresent() && !settings.nearest("embedded").has("embedded");
    }
}
