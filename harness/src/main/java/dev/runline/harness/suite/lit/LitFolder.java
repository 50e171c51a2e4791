package dev.runline.harness.suite.lit;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.script.Vocabulary;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.SingleCommand;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.googletest.GoogleTestListing;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** A folder of a lit suite. */
final class LitFolder implements Folder {
    /** What the folders of one suite share. {@code id} names it to the Python process. */
    record Root(LitKind kind, int id, BiConsumer<Path, Vocabulary> possibleFeatures) {}

    private final Root root;
    private final LitKind suites;
    private final SuiteFolder place;
    private final Path directory;
    private final LitConfig config;
    private final FolderSetup setup;

    /** {@code directory} is where lit would run the folder's tests. */
    LitFolder(Root root, SuiteFolder place, Path directory, LitConfig config) {
        this.root = root;
        this.suites = root.kind();
        this.place = place;
        this.directory = directory;
        this.config = config;
        boolean usable = directory.equals(place.output()) || directory.toFile().isDirectory();
        this.setup = config.setup(place, usable ? directory : place.output(), suites.workspace());
    }

    @Override
    public SuiteFolder place() {
        return place;
    }

    @Override
    public Folder child(String name) {
        SuiteFolder below = place.child(name);
        LitConfig refined = suites.hasConfig(below.source(), ".local.cfg")
                ? new LitConfig(suites.ask("folder", root.id(), below.path(), List.of()), root)
                : config;
        return new LitFolder(root, below, directory.resolve(name), refined);
    }

    @Override
    public boolean excludes(String name) {
        return config.excludes(name);
    }

    @Override
    public boolean hasChildren() {
        return !config.isStandalone();
    }

    @Override
    public Optional<Path> buildFolder() {
        return Optional.of(directory);
    }

    @Override
    public List<TestCase> tests(List<String> files) {
        if (config.isStandalone() || kind().equals("none")) {
            return List.of();
        } else if (needsPython()) {
            return pythonTests(List.of());
        } else if (kind().equals("GoogleTest")) {
            return googleTests(Optional.empty());
        }
        var selected = new ArrayList<String>();
        for (String file : files) {
            if (config.isTest(file)) {
                selected.add(file);
            }
        }
        return create(selected);
    }

    @Override
    public List<TestCase> named(String file) {
        if (!kind().equals("none") && needsPython()) {
            return pythonTests(List.of(file));
        } else if (kind().equals("GoogleTest")) {
            return googleTests(Optional.of(file));
        }
        return config.isStandalone() || kind().equals("none") ? create(List.of(file)) : tests(List.of(file));
    }

    private String kind() {
        return config.format().get("kind").text();
    }

    private boolean needsPython() {
        return kind().equals("custom") || suites.needsPython(kind());
    }

    /** Those that the format finds for one named file, or else in the whole folder. */
    private List<TestCase> pythonTests(List<String> named) {
        var shell = new ShellCalls(config, setup);
        var tests = new ArrayList<TestCase>();
        for (JsonNode test :
                suites.ask("tests", root.id(), place.path(), named).get("tests").items()) {
            tests.add(new PythonTest(
                    new TestName(place.suite().name(), test.get("name").text()),
                    Path.of(test.get("file").text()),
                    group(test.get("group")),
                    test.get("id").integer().orElseThrow(),
                    config.format().get("class").text(),
                    shell,
                    suites));
        }
        return tests;
    }

    private List<TestCase> create(List<String> files) {
        if (kind().equals("none")) {
            suites.workspace()
                    .diagnostics()
                    .error(Places.show(place.source()) + ": the lit configuration gives this folder no test_format");
            return List.of();
        }
        suites.listed(this);
        List<Optional<TestCase.Group>> groups = groups(files);
        var tests = new ArrayList<TestCase>(files.size());
        for (int i = 0; i < files.size(); i++) {
            tests.add(
                    kind().equals("ShTest")
                            ? place.runLineTest(files.get(i), setup, config.directives(), groups.get(i))
                            : new ExecutableTest(
                                    place.nameOf(files.get(i)),
                                    place.source().resolve(files.get(i)),
                                    commands(),
                                    config.directives().unsupported(),
                                    groups.get(i)));
        }
        return tests;
    }

    private SingleCommand commands() {
        return new SingleCommand(setup, suites.workspace().invocation().directory());
    }

    private List<TestCase> googleTests(Optional<String> only) {
        JsonNode format = config.format();
        JsonNode under = format.get("run_under");
        var listing = new GoogleTestListing(
                new GoogleTestListing.Format(
                        format.get("test_sub_dirs").texts(),
                        format.get("test_prefixes").texts(),
                        format.get("test_suffixes").texts(),
                        under.isList() || under.isNull()
                                ? under.texts()
                                : List.of(under.text().split(" +"))),
                commands(),
                suites.seenExecutables());
        return listing.tests(place, only, this::groups);
    }

    private List<Optional<TestCase.Group>> groups(List<String> tests) {
        if (!config.hasGroups() || tests.isEmpty()) {
            return Collections.nCopies(tests.size(), Optional.empty());
        }
        return suites.ask("groups", root.id(), place.path(), tests).get("groups").items().stream()
                .map(LitFolder::group)
                .toList();
    }

    private static Optional<TestCase.Group> group(JsonNode group) {
        int limit = group.get("limit").integer().orElse(0);
        return limit > 0 ? Optional.of(new TestCase.Group(group.get("name").text(), limit)) : Optional.empty();
    }
}
