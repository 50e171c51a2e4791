package dev.runline.harness.discovery;

import dev.runline.harness.dejagnu.DejaGnuFolder;
import dev.runline.harness.lit.LitOptions;
import dev.runline.harness.lit.LitSuites;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.settings.TomlTable;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.toml.TomlFolder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Recognises the root of each kind of suite, and opens each one once. */
final class Roots implements AutoCloseable {
    private final Workspace workspace;
    private final LitSuites lit;
    private final Map<Path, Optional<Folder>> opened = new HashMap<>();

    Roots(Workspace workspace, LitOptions options) {
        this.workspace = workspace;
        this.lit = new LitSuites(workspace, options);
    }

    /** The suite that a file in this very folder marks. */
    Optional<Folder> at(Path folder) {
        Optional<Folder> root = opened.get(folder);
        if (root == null) {
            root = open(folder);
            opened.put(folder, root);
        }
        return root;
    }

    private Optional<Folder> open(Path folder) {
        Optional<TomlTable> file = SettingsFile.in(folder);
        Optional<String> name = file.isPresent() ? SettingsFile.suiteName(file.get()) : Optional.empty();
        if (name.isPresent()) {
            return Optional.of(TomlFolder.root(workspace, name.get(), file.get()));
        } else if (lit.isRoot(folder)) {
            return Optional.of(lit.root(folder));
        }
        return DejaGnuFolder.hasSiteFile(folder)
                ? Optional.of(DejaGnuFolder.root(workspace, folder))
                : Optional.empty();
    }

    /** The nearest marked root at or above the folder, or else the topmost folder there with a dg.exp. */
    Optional<Path> above(Path folder) {
        Path topmost = null;
        for (Path above = folder; above != null; above = above.getParent()) {
            if (at(above).isPresent()) {
                return Optional.of(above);
            }
            topmost = DejaGnuFolder.hasTests(above) ? above : topmost;
        }
        if (topmost != null) {
            opened.put(topmost, Optional.of(DejaGnuFolder.root(workspace, topmost)));
        }
        return Optional.ofNullable(topmost);
    }

    @Override
    public void close() {
        lit.close();
    }
}
