package dev.runline.cli.nightly;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.harness.dejagnu.DejaGnuFolder;
import dev.runline.harness.files.FileTrees;
import dev.runline.harness.lit.LitSuites;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.settings.TomlTable;
import dev.runline.harness.suite.Diagnostics;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.toml.SuiteSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Finds the suites that get the embedded compiler without having asked for it. It opens their settings and not their
 * tests, since discovery would run a lit suite's Python here, outside any step's time limit.
 */
final class UnaimedSuites {
    private final boolean ofPrograms;
    private final AtomicBoolean embedded = new AtomicBoolean();
    private final Workspace workspace;
    private final List<Path> found = new ArrayList<>();

    private UnaimedSuites(Path tree, boolean ofPrograms) {
        this.ofPrograms = ofPrograms;
        workspace = new Workspace(
                tree,
                Overrides.NONE,
                List.of(),
                () -> {
                    embedded.set(true);
                    return Optional.of(new BundledCompiler());
                },
                new Diagnostics(message -> {}, Diagnostics.Level.ERROR));
    }

    /** Each of the folders that is in such a suite, and the roots of those below them. */
    static List<Path> among(Path tree, List<String> folders, boolean ofPrograms) {
        var search = new UnaimedSuites(tree, ofPrograms);
        folders.forEach(folder -> search.walk(tree.resolve(folder).normalize(), true, Set.of()));
        return search.found;
    }

    private void walk(Path folder, boolean isNamed, Set<String> inheritedExcludes) {
        try {
            if ((isNamed || mayBeRoot(folder)) && isUnaimed(folder)) {
                found.add(folder);
                return;
            }
            var excludes = new HashSet<>(inheritedExcludes);
            SettingsFile.in(folder).flatMap(file -> file.strings("excludes")).ifPresent(excludes::addAll);
            for (String name : FileTrees.names(folder)) {
                if (!name.startsWith(".")
                        && !excludes.contains(name)
                        && Files.isDirectory(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                    walk(folder.resolve(name), false, excludes);
                }
            }
        } catch (IOException | BadInputException reportedByTheStep) {
            // No test there can run, with any compiler.
        }
    }

    private static boolean mayBeRoot(Path folder) {
        return Files.exists(folder.resolve(SettingsFile.NAME))
                || DejaGnuFolder.hasSiteFile(folder)
                || DejaGnuFolder.hasTests(folder);
    }

    private boolean isUnaimed(Path folder) {
        var files = new ArrayDeque<TomlTable>();
        boolean isDejaGnu = false;
        for (Path above = folder; above != null; above = above.getParent()) {
            Optional<TomlTable> file = SettingsFile.in(above);
            file.ifPresent(files::push);
            if (file.flatMap(SettingsFile::suiteName).isPresent()) {
                return isUnaimed(files);
            } else if (!ofPrograms && LitSuites.isRoot(above, "lit")) {
                return false;
            } else if (!ofPrograms && DejaGnuFolder.hasSiteFile(above)) {
                embedded.set(false);
                DejaGnuFolder.root(workspace, above);
                return embedded.get();
            }
            isDejaGnu |= DejaGnuFolder.hasTests(above);
        }
        return ofPrograms ? files.isEmpty() || isUnaimed(files) : isDejaGnu;
    }

    /** {@code files} are from the root's down. */
    private boolean isUnaimed(Deque<TomlTable> files) {
        var settings = new SuiteSettings(workspace, files.pop());
        for (TomlTable file : files) {
            settings = settings.refinedBy(file);
        }
        return settings.embedded().isPresent() && !settings.nearest("embedded").has("embedded");
    }
}
