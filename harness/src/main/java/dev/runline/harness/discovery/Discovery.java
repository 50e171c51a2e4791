package dev.runline.harness.discovery;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.files.FileTrees;
import dev.runline.harness.lit.LitOptions;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.settings.SettingsFile;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.OutputFolders;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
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
    private static final int MAX_DEPTH = 200;
    private static final String MISSING = "no such file or folder";
    private static final Set<String> NEVER_WALKED = Set.of("Output", ".git", ".svn");

    private final Workspace workspace;
    private final Roots roots;
    private final IdentityHashMap<Suite, Map<String, TestCase>> found = new IdentityHashMap<>();
    private final List<Suite> suites = new ArrayList<>();
    private final IdentityHashMap<Folder, Map<String, Folder>> children = new IdentityHashMap<>();
    private final Set<Object> walking = new HashSet<>();
    private int matches;

    /** A suite with the tests that were found in it. */
    public record Found(Suite suite, List<TestCase> tests) {}

    public Discovery(Workspace workspace, LitOptions options) {
        this.workspace = workspace;
        this.roots = new Roots(workspace, options);
    }

    /** Throws {@link BadInputException} unless there is at least one test. */
    public List<Found> find(List<Path> paths) {
        var empty = new ArrayList<String>();
        for (Path path : paths) {
            int before = matches;
            Optional<String> problem = findIn(path.toAbsolutePath().normalize());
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
        // lit lets a path that holds nothing pass, and scripts written for it rely on that.
        boolean onlyLit = true;
        for (Suite suite : suites) {
            onlyLit &= suite.kind() == Suite.Kind.LIT;
        }
        for (String message : empty) {
            if (!onlyLit && message.endsWith(MISSING)) {
                workspace.diagnostics().error(message);
            } else {
                workspace.diagnostics().warning(message);
            }
        }
        var all = new ArrayList<Found>();
        for (Suite suite : suites) {
            all.add(new Found(
                    suite, List.copyOf(requireNonNull(found.get(suite)).values())));
        }
        return all;
    }

    /** Returns why there may be no tests. */
    private Optional<String> findIn(Path path) {
        boolean isFolder = Files.isDirectory(path);
        Optional<Path> root = roots.above(isFolder ? path : requireNonNull(path.getParent()));
        if (root.isEmpty()) {
            if (isFolder) {
                searchForRoots(path, 0);
            }
            return Optional.of(Files.exists(path) ? noSuite(path) : MISSING);
        }
        Folder folder = roots.at(root.get()).orElseThrow();
        // A build tree mirrors only some of the source tree, so the path is looked for among the sources.
        Path inSuite = root.get().relativize(path);
        Path source = folder.place().source().resolve(inSuite);
        if (!Files.exists(source)) {
            return Optional.of(MISSING);
        }
        isFolder = Files.isDirectory(source);
        for (int i = 0; i < inSuite.getNameCount() - (isFolder ? 0 : 1) && !path.equals(root.get()); i++) {
            folder = child(folder, inSuite.getName(i).toString());
        }
        if (isFolder) {
            walk(folder, 0);
        } else {
            add(folder, folder.named(String.valueOf(source.getFileName())));
        }
        return Optional.empty();
    }

    private static String noSuite(Path path) {
        for (Path above = path; above != null; above = above.getParent()) {
            if (Files.isRegularFile(above.resolve(SettingsFile.NAME))) {
                return "is in no suite; add name = \"...\" to " + Places.show(above.resolve(SettingsFile.NAME))
                        + " to make that folder a root";
            }
        }
        return "is in no suite; there is no runline.toml, lit.cfg.py, site.exp or dg.exp above it ('runline init' makes a sample)";
    }

    /** For a folder that is in no suite but may hold some. */
    private void searchForRoots(Path folder, int depth) {
        for (String name : depth < MAX_DEPTH ? list(folder) : List.<String>of()) {
            Path below = folder.resolve(name);
            if (!name.startsWith(".") && isWalked(below) && Files.isDirectory(below, LinkOption.NOFOLLOW_LINKS)) {
                if (roots.above(below).isPresent()) {
                    walk(roots.at(below).orElseThrow(), depth + 1);
                } else {
                    searchForRoots(below, depth + 1);
                }
            }
        }
    }

    private void walk(Folder folder, int depth) {
        Path source = folder.place().source();
        Object identity = List.of(folder.place().suite().outputRoot(), identity(source));
        if (depth > MAX_DEPTH) {
            throw BadInputException.in(source, "folders nest deeper than the limit of " + MAX_DEPTH);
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
        Optional<Folder> nested = build.isPresent() ? roots.at(real(build.get().resolve(name))) : Optional.empty();
        nested = nested.isPresent() ? nested : roots.at(real(source));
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
        roots.close();
    }
}
