package dev.runline.harness.suite.runtest;

import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.SuiteKind;
import dev.runline.harness.suite.SuiteReport;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Suites that the real {@code runtest} runs: those of {@code --tool}, and those whose {@code site.exp} names the tool. */
public final class RuntestKind implements SuiteKind {
    private final Workspace workspace;
    private final RuntestOptions options;
    private final List<RuntestPool> pools = new ArrayList<>();
    private final MergedFiles report;
    private List<Path> named = List.of();
    private @Nullable Site current;

    public RuntestKind(Workspace workspace, RuntestOptions options) {
        this.workspace = workspace;
        this.options = options;
        this.report = new MergedFiles(workspace.out());
    }

    @Override
    public void expect(List<Path> paths) {
        named = paths;
    }

    @Override
    public boolean isRoot(Path folder) {
        if (options.tool().isEmpty()) {
            return (Site.isIn(folder) && namesTool(folder, Site.in(folder)))
                    || (current().sources().equals(Optional.of(folder))
                            && !Site.isIn(folder)
                            && namesTool(folder, current()));
        }
        String tool = options.tool().get();
        return Site.isIn(folder)
                || (folder.endsWith("testsuite")
                        && (named.stream().anyMatch(path -> path.startsWith(folder))
                                || anyIn(folder, name -> name.startsWith(tool))))
                || Files.isRegularFile(folder.resolve("lib/" + tool + ".exp"))
                || anyIn(folder, name -> name.startsWith(tool + ".") && hasExp(folder.resolve(name)));
    }

    /** LLVM's trees are run by their RUN lines, whatever their site.exp says. */
    private static boolean namesTool(Path folder, Site site) {
        Path library = site.sources().orElse(folder).resolve("lib");
        return site.tool().filter(tool -> !tool.equals("llvm")).isPresent()
                && !Files.exists(library.resolve("llvm.exp"))
                && !Files.exists(library.resolve("llvm-dg.exp"));
    }

    /** That of the working folder, which runtest would read. */
    private Site current() {
        current = current != null ? current : Site.in(workspace.invocation().directory());
        return current;
    }

    @Override
    public boolean canBeRoot(Path folder) {
        return options.tool().isPresent()
                && hasExp(folder)
                && named.stream().anyMatch(path -> folder.equals(Files.isDirectory(path) ? path : path.getParent()));
    }

    static boolean hasExp(Path folder) {
        return anyIn(folder, name -> name.endsWith(".exp") && !name.equals(Site.NAME));
    }

    private static boolean anyIn(Path folder, Predicate<String> wanted) {
        String[] names = folder.toFile().list();
        return names != null && Arrays.stream(names).anyMatch(wanted);
    }

    @Override
    public Folder open(Path root) {
        Path here = workspace.invocation().directory();
        Path above = root.resolveSibling("");
        Path build = Site.isIn(root)
                ? root
                : !Site.isIn(here) && root.endsWith("testsuite") && Site.isIn(above) ? above : here;
        String tool = options.tool().or(() -> Site.in(build).tool()).orElseThrow();
        var pool = new RuntestPool(Launch.of(
                workspace, tool, options.flags(), build, Site.isIn(root) ? Optional.empty() : Optional.of(root)));
        pools.add(pool);
        var suite = new RuntestSuite(workspace, pool, root, named);
        report.include(suite);
        return new Part(suite, new SuiteFolder(suite.suite(), ""));
    }

    /** runtest says what the tests are, so no folder is walked. */
    private record Part(RuntestSuite suite, SuiteFolder place) implements Folder {
        @Override
        public Folder child(String name) {
            return new Part(suite, place.child(name));
        }

        @Override
        public boolean excludes(String name) {
            return false;
        }

        @Override
        public List<TestCase> tests(List<String> files) {
            return suite.testsAt(place.source());
        }

        @Override
        public List<TestCase> named(String file) {
            return suite.testsAt(place.source().resolve(file));
        }

        @Override
        public boolean hasChildren() {
            return false;
        }
    }

    @Override
    public boolean getsEmbeddedUnasked(Path root, Path folder) {
        return false;
    }

    @Override
    public Optional<SuiteReport> report() {
        return Optional.of(report);
    }

    @Override
    public void close() {
        pools.forEach(RuntestPool::close);
    }
}
