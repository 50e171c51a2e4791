package dev.runline.harness.suite.discovery;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.SuiteKind;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.dejagnu.DejaGnuKind;
import dev.runline.harness.suite.lit.LitKind;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.suite.runtest.RuntestKind;
import dev.runline.harness.suite.toml.TomlKind;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Every kind of suite, and the roots that they recognise. Each root is opened once. */
final class SuiteKinds implements AutoCloseable {
    record Root(SuiteKind kind, Path folder) {}

    /** Where a folder has the marks of several, the first has it. */
    private final List<SuiteKind> kinds;

    private final Map<Path, Optional<Root>> roots = new HashMap<>();
    private final Map<Path, Folder> opened = new HashMap<>();
    private final IdentityHashMap<Suite, SuiteKind> bySuite = new IdentityHashMap<>();

    SuiteKinds(Workspace workspace, LitOptions options, RuntestOptions runtest) {
        this(
                runtest.tool().isPresent()
                        ? List.of(new RuntestKind(workspace, runtest))
                        : List.of(
                                new TomlKind(workspace),
                                new LitKind(workspace, options),
                                new RuntestKind(workspace, runtest),
                                new DejaGnuKind(workspace)));
    }

    SuiteKinds(List<SuiteKind> kinds) {
        this.kinds = kinds;
    }

    void expect(List<Path> paths) {
        for (SuiteKind kind : kinds) {
            kind.expect(paths);
        }
    }

    /** The root that a file in this very folder marks. */
    Optional<Root> at(Path folder) {
        if (!roots.containsKey(folder)) {
            roots.put(folder, Optional.empty());
            for (SuiteKind kind : kinds) {
                if (kind.isRoot(folder)) {
                    roots.put(folder, Optional.of(new Root(kind, folder)));
                    break;
                }
            }
        }
        return roots.getOrDefault(folder, Optional.empty());
    }

    /** The nearest marked root at or above the folder, or else the topmost folder there that can be one. */
    Optional<Root> above(Path folder) {
        Optional<Root> topmost = Optional.empty();
        for (Path above = folder; above != null; above = above.getParent()) {
            if (at(above).isPresent()) {
                return at(above);
            }
            for (SuiteKind kind : kinds) {
                topmost = kind.canBeRoot(above) ? Optional.of(new Root(kind, above)) : topmost;
            }
        }
        return topmost;
    }

    Folder open(Root root) {
        Folder folder = opened.get(root.folder());
        if (folder == null) {
            folder = root.kind().open(root.folder());
            opened.put(root.folder(), folder);
            bySuite.put(folder.place().suite(), root.kind());
        }
        return folder;
    }

    SuiteKind of(Suite suite) {
        return requireNonNull(bySuite.get(suite));
    }

    @Override
    public void close() {
        for (SuiteKind kind : kinds) {
            kind.close();
        }
    }
}
