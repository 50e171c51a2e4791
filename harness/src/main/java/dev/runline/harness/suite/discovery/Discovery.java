package dev.runline.harness.suite.discovery;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.suite.RuntestOptions;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Walks suites for their tests. It stays open while they run, for the sake of lit's temporary files. */
public final class Discovery implements AutoCloseable {

    private static final String MISSING = "no such file or folder";
    private static final Set<String> NEVER_WALKED = Set.of(".git", ".svn");

    private final Workspace workspace;
    private final SuiteKinds kinds;
    private final Optional<String> tool;
    private final IdentityHashMap<Suite, Map<String, TestCase>> found = new IdentityHashMap<>();
    private final List<Suite> suites = new ArrayList<>();
    private final IdentityHashMap<Folder, Map<String, Folder>> children = new IdentityHashMap<>();
    private final Set<Object> walking = new HashSet<>();
    private int matches;

    public Discovery(Workspace workspace, LitOptions options) {
        this(workspace, options, RuntestOptions.DEFAULT);
    }

    public Discovery(Workspace workspace, LitOptions options, RuntestOptions runtest) {
        this.workspace = workspace;
        this.kinds = new SuiteKinds(workspace, options, runtest);
        this.tool = runtest.tool();
    }

    SuiteKinds kinds() {
        return kinds;
    }

    /** Throws {@link BadInputException} unless there is at least one test. */
    public List<FoundSuite> find(List<Path> paths) {
        for (Path path : paths) {
            if (PrintedNames.isOne(path, workspace.invocation())) {
                return PrintedNames.find(paths, "tests", "test", workspace.invocation(), this::find);
            }
        }
        var absolute = new ArrayList<Path>();
        for (Path path : paths) {
            absolute.add(workspace.invocation().resolve(path));
        }
        kinds.expect(absolute);
        var empty = new ArrayList<String>();
        for (Path path : paths) {
            int before = matches;
            Optional<String> problem = findIn(workspace.invocation().resolve(path));
            if (matches == before) {
                empty.add(path + ": "
                        + problem.orElse(
                                workspace.diagnostics().errors() > 0
                                        ? "contains no tests that can run"
                                        : "contains no tests; check the suite's suffixes and excludes"));
            }
        }
        if (matches == 0) {
            throw new BadInputException(
                    "did not discover any tests for provided path(s)\n  " + String.join("\n  ", empty));
        }
        boolean forgiving = true;
        for (Suite suite : suites) {
            forgiving &= kinds.of(suite).forgivesMissingPaths();
        }
        for (String message : empty) {
            if (!forgiving && message.endsWith(MISSING)) {
                workspace.diagnostics().error(message);
            } else {
                workspace.diagnostics().warning(message);
            }
        }
        var all = new ArrayList<FoundSuite>();
        for (Suite suite : suites) {
            all.add(new FoundSuite(
                    suite,
                    kinds.of(suite)
                            .settled(
                                    suite,
                                    List.copyOf(requireNonNull(found.get(suite)).values())),
                    kinds.of(suite).report()));
        }
        return all;
    }

    /** Returns why there may be no tests. */
    private Optional<String> findIn(Path path) {
        boolean isFolder = Files.isDirectory(path);
        Optional<SuiteKinds.Root> root = kinds.above(isFolder ? path : requireNonNull(path.getParent()));
        if (root.isEmpty()) {
            if (isFolder) {
                FileTrees.walk(path, this::walkIfRoot);
            }
            return Optional.of(Files.exists(path) ? noSuite(path) : MISSING);
        }
        Folder folder = kinds.open(root.get());
        // A build tree mirrors only some of the source tree, so the path is looked for among the sources.
        Path inSuite = root.get().folder().relativize(path);
        Path source = folder.place().source().resolve(inSuite);
        if (!Files.exists(source)) {
            return Optional.of(MISSING);
        }
        isFolder = Files.isDirectory(source);
        for (int i = 0;
                i < inSuite.getNameCount() - (isFolder ? 0 : 1)
                        && !path.equals(root.get().folder());
                i++) {
            folder = child(folder, inSuite.getName(i).toString());
        }
        if (isFolder) {
            walk(folder, 0);
        } else {
            add(folder, folder.named(String.valueOf(source.getFileName())));
        }
        return Optional.empty();
    }

    private String noSuite(Path path) {
        if (tool.isPresent()) {
            return "is in no suite of " + tool.get() + "; there is no site.exp, folder named testsuite or lib/"
                    + tool.get() + ".exp above or below it";
        }
        for (Path above = path; above != null; above = above.getParent()) {
            if (Files.isRegularFile(above.resolve(SettingsFile.NAME))) {
                return "is in no suite; add name = \"...\" to " + Places.show(above.resolve(SettingsFile.NAME))
                        + " to make that folder a root";
            }
        }
        return "is in no suite; there is no runline.toml, lit.cfg.py, site.exp or dg.exp above it ('runline init' makes a sample, and --tool runs a DejaGNU suite)";
    }

    /** For what lies below a folder that is in no suite. Returns whether to search on below it. */
    private boolean walkIfRoot(Path entry) {
        if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) || !isWalked(entry)) {
            return false;
        } else if (!Files.isReadable(entry)) {
            return !list(entry).isEmpty();
        }
        Optional<SuiteKinds.Root> root = kinds.above(entry);
        root.ifPresent(marked -> walk(kinds.open(marked), 0));
        return root.isEmpty();
    }

    private void walk(Folder folder, int depth) {
        Path source = folder.place().source();
        Object identity = List.of(folder.place().suite().outputRoot(), identity(source));
        if (depth > FileTrees.MAX_DEPTH) {
            throw BadInputException.in(source, "folders nest deeper than the limit of " + FileTrees.MAX_DEPTH);
        } else if (!walking.add(identity)) {
            workspace
                    .diagnostics()
                    .warning(Places.show(source) + ": not followed, since this symbolic link makes a loop");
            return;
        }
        var files = new ArrayList<String>();
        var folders = new ArrayList<String>();
        File parent = source.toFile();
        for (String name : list(source)) {
            if (name.indexOf('\uFFFD') >= 0 && !new File(parent, name).exists() && !folder.excludes(name)) {
                workspace
                        .diagnostics()
                        .error(Places.show(source) + "/" + name
                                + ": the name is not UTF-8, so no test in it can run; rename it");
            } else {
                (new File(parent, name).isDirectory() ? folders : files).add(name);
            }
        }
        add(folder, folder.tests(files));
        for (String name : folder.hasChildren() ? folders : List.<String>of()) {
            if (!folder.excludes(name) && isWalked(source.resolve(name))) {
                descend(folder, name, depth + 1);
            }
        }
        walking.remove(identity);
    }

    private void descend(Folder folder, String name, int depth) {
        Path source = folder.place().source().resolve(name);
        Optional<Path> build = folder.buildFolder();
        Optional<SuiteKinds.Root> root =
                build.isPresent() ? kinds.at(real(build.get().resolve(name))) : Optional.empty();
        Optional<Folder> nested = root.or(() -> kinds.at(real(source))).map(kinds::open);
        if (nested.isEmpty()) {
            walk(child(folder, name), depth);
        } else if (!nested.get()
                        .place()
                        .suite()
                        .outputRoot()
                        .equals(folder.place().suite().outputRoot())
                || !nested.get().place().source().equals(folder.place().suite().sourceRoot())) {
            walk(nested.get(), depth);
        } else if (Files.isSymbolicLink(source)) {
            workspace
                    .diagnostics()
                    .warning(Places.show(source) + ": not followed, since this symbolic link makes a loop");
        }
    }

    // Remembered, so that the tests of one folder share its settings and scratch folder however they were named.
    private Folder child(Folder folder, String name) {
        return children.computeIfAbsent(folder, key -> new HashMap<>()).computeIfAbsent(name, folder::child);
    }

    private boolean isWalked(Path folder) {
        return !NEVER_WALKED.contains(String.valueOf(folder.getFileName()))
                && !folder.equals(workspace.out())
                && !OutputFolders.isOutput(folder);
    }

    private void add(Folder folder, List<TestCase> tests) {
        Suite suite = folder.place().suite();
        if (!tests.isEmpty() && found.putIfAbsent(suite, new LinkedHashMap<>()) == null) {
            suites.add(suite);
        }
        for (TestCase test : tests) {
            requireNonNull(found.get(suite)).putIfAbsent(test.name().path(), test);
            matches++;
        }
    }

    private List<String> list(Path folder) {
        try {
            return FileTrees.names(folder);
        } catch (IOException e) {
            workspace.diagnostics().error(Places.show(folder) + ": cannot list the folder: " + Places.reason(e));
            return List.of();
        }
    }

    private static Object identity(Path folder) {
        try {
            return folder.toRealPath();
        } catch (IOException e) {
            return folder;
        }
    }

    private static Path real(Path folder) {
        return Files.isSymbolicLink(folder) ? (Path) identity(folder) : folder;
    }

    @Override
    public void close() {
        kinds.close();
    }
}
