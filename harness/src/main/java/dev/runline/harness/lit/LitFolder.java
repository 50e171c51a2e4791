package dev.runline.harness.lit;

import dev.runline.harness.fragment.ScriptTest;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.suite.Folder;
import dev.runline.harness.suite.Place;
import dev.runline.harness.text.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A folder of a lit suite. */
final class LitFolder implements Folder {
    private final LitSuites suites;
    private final int id;
    private final Place place;
    private final Path directory;
    private final LitConfig config;
    private final Site site;

    /** {@code directory} is where lit would run the folder's tests. */
    LitFolder(LitSuites suites, int id, Place place, Path directory, LitConfig config) {
        this.suites = suites;
        this.id = id;
        this.place = place;
        this.directory = directory;
        this.config = config;
        boolean usable = directory.equals(place.output()) || directory.toFile().isDirectory();
        this.site = config.site(place, usable ? directory : place.output(), suites.workspace());
    }

    @Override
    public Place place() {
        return place;
    }

    @Override
    public Folder child(String name) {
        Place below = place.child(name);
        LitConfig refined = suites.hasConfig(below.source(), ".local.cfg")
                ? new LitConfig(suites.ask("folder", id, below.path(), List.of()), suites)
                : config;
        return new LitFolder(suites, id, below, directory.resolve(name), refined);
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
        if (kind().equals("GoogleTest")) {
            return googleTests(Optional.of(file));
        }
        return config.isStandalone() || kind().equals("none") ? create(List.of(file)) : tests(List.of(file));
    }

    private String kind() {
        return config.format().text("kind");
    }

    private List<TestCase> create(List<String> files) {
        if (kind().equals("custom") || kind().equals("none")) {
            String format = kind().equals("none")
                    ? "no test_format"
                    : "the custom Python test format " + config.format().text("class");
            suites.workspace()
                    .diagnostics()
                    .error(
                            Places.show(place.source()) + ": the lit configuration gives this folder " + format
                                    + ", which runline cannot run; it runs ShTest, GoogleTest and ExecutableTest, so use lit for these tests");
            return List.of();
        }
        List<Optional<TestCase.Group>> groups = groups(files);
        var tests = new ArrayList<TestCase>(files.size());
        for (int i = 0; i < files.size(); i++) {
            tests.add(
                    kind().equals("ShTest")
                            ? new ScriptTest(site, config.rules(), files.get(i), groups.get(i))
                            : new ExecutableTest(
                                    site,
                                    files.get(i),
                                    config.rules().features().supported(),
                                    groups.get(i)));
        }
        return tests;
    }

    private List<TestCase> googleTests(Optional<String> only) {
        var listing = new GoogleTestListing(config.format(), site, suites);
        List<GoogleTestListing.Entry> entries = listing.list(only);
        List<Optional<TestCase.Group>> groups =
                groups(entries.stream().map(GoogleTestListing.Entry::path).toList());
        var tests = new ArrayList<TestCase>();
        for (int i = 0; i < entries.size(); i++) {
            tests.add(new GoogleTest(site, entries.get(i), groups.get(i)));
        }
        return tests;
    }

    private List<Optional<TestCase.Group>> groups(List<String> tests) {
        if (!config.hasGroups() || tests.isEmpty()) {
            return Collections.nCopies(tests.size(), Optional.empty());
        }
        Answer answer = suites.ask("groups", id, place.path(), tests);
        List<String> names = answer.texts("names");
        var groups = new ArrayList<Optional<TestCase.Group>>();
        for (int i = 0; i < tests.size(); i++) {
            int limit = ((Number) answer.list("limits").get(i)).intValue();
            groups.add(limit > 0 ? Optional.of(new TestCase.Group(names.get(i), limit)) : Optional.empty());
        }
        return groups;
    }
}
