package dev.runline.harness.suite.discovery;

import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.suite.toml.TomlKind;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the suites that get the embedded compiler without having asked for it. It opens their settings and not their
 * tests, so that no lit suite's Python runs outside a nightly step's time limit.
 */
public final class UnaimedSuites {
    private UnaimedSuites() {}

    /** Each of the folders that is in such a suite, and the roots of those below them. */
    public static List<Path> among(Workspace workspace, List<Path> folders, boolean ofPrograms) {
        var toml = new TomlKind(workspace);
        var found = new ArrayList<Path>();
        try (var kinds = ofPrograms
                ? new SuiteKinds(List.of(toml))
                : new SuiteKinds(workspace, LitOptions.DEFAULT, RuntestOptions.DEFAULT)) {
            for (Path named : folders) {
                // Whole programs need no marked root.
                Optional<SuiteKinds.Root> unmarked =
                        Optional.of(new SuiteKinds.Root(toml, named.getRoot())).filter(root -> ofPrograms);
                FileTrees.Visitor visit = folder -> {
                    Optional<SuiteKinds.Root> root = kinds.above(folder).or(() -> unmarked);
                    boolean starts = folder.equals(named)
                            || root.filter(own -> own.folder().equals(folder)).isPresent();
                    if (starts
                            && root.isPresent()
                            && root.get().kind().getsEmbeddedUnasked(root.get().folder(), folder)) {
                        found.add(folder);
                        return false;
                    }
                    return true;
                };
                try {
                    if (visit.enter(named)) {
                        FileTrees.walk(
                                named,
                                entry -> Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                                        && !isExcluded(entry, named)
                                        && visit.enter(entry));
                    }
                } catch (IOException | BadInputException reportedByTheStep) {
                    // No test there can run, with any compiler.
                }
            }
        }
        return found;
    }

    private static boolean isExcluded(Path folder, Path top) {
        return Stream.iterate(folder.getParent(), above -> above != null && above.startsWith(top), Path::getParent)
                .flatMap(above -> SettingsFile.in(above).flatMap(file -> file.strings("excludes")).stream())
                .anyMatch(names -> names.contains(String.valueOf(folder.getFileName())));
    }
}
