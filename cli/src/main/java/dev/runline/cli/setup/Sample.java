package dev.runline.cli.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.harness.run.Version;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.settings.SettingsFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files that {@code runline init} would write into a folder, by their paths in it. */
final class Sample {
    static final String TESTS = "test";
    static final String PROGRAMS = "test-suite";

    private static final List<String> PRIMES = List.of("SingleSource/primes.c", "SingleSource/primes.reference_output");

    private final Map<String, String> files = new LinkedHashMap<>();
    private final Map<String, String> values = new HashMap<>(Map.of("VERSION", Version.text()));
    private final String tests;
    private final String programs;

    /** The arguments are the folders of the two suites. */
    Sample(String tests, String programs) {
        this.tests = tests;
        this.programs = programs;
        values.put("TESTS", tests);
    }

    Map<String, String> files() {
        return files;
    }

    /** A project of its own, which tests the embedded compiler. */
    void addProject() throws IOException {
        add(".gitignore", "sample/gitignore");
        add("README.md", "sample/README.md");
        addMaven();
        addAll(tests, "sample/test", List.of(SettingsFile.NAME, "fold.ll", "sort.test"));
        addAll(programs, "sample/test-suite", List.of(SettingsFile.NAME));
        addAll(programs, "sample/test-suite", PRIMES);
    }

    void addMaven() throws IOException {
        add("pom.xml", "sample/pom.xml");
        add("src/test/java/sample/RegressionTest.java", "sample/RegressionTest.java");
    }

    /** Suites for a C compiler. {@code tools} is its folder as seen from a suite's, unless it is on PATH. */
    void addSuitesFor(String compiler, Optional<Path> tools) throws IOException {
        values.put("NAME", compiler);
        values.put(
                "PATH",
                tools.map(path -> "path = [" + Json.compact(path.toString()) + "]")
                        .orElse("# path = [\"../build/bin\"]"));
        addAll(tests, "own/test", List.of(SettingsFile.NAME, "run.c", "undeclared.c"));
        addAll(programs, "own/test-suite", List.of(SettingsFile.NAME));
        addAll(programs, "sample/test-suite", PRIMES);
        files.put(".gitignore", "runline-out/\n");
        nightlyTable().ifPresent(table -> files.put(SettingsFile.NAME, table));
    }

    /** What the nightly must be told if the suites are not where it looks. */
    Optional<String> nightlyTable() {
        return tests.equals(TESTS) && programs.equals(PROGRAMS)
                ? Optional.empty()
                : Optional.of("[nightly]\ntests = [\"" + tests + "\"]\nprograms = [\"" + programs + "\"]\n");
    }

    private void addAll(String folder, String templates, List<String> names) throws IOException {
        for (String name : names) {
            add(folder + "/" + name, templates + "/" + name);
        }
    }

    /** Maven leaves a .gitignore out of the jar, so no template's name starts with a dot. */
    private void add(String path, String template) throws IOException {
        try (InputStream in = requireNonNull(Sample.class.getResourceAsStream(template + ".in"))) {
            files.put(
                    path,
                    Pattern.compile("@([A-Z]+)@")
                            .matcher(new String(in.readAllBytes(), UTF_8))
                            .replaceAll(name -> Matcher.quoteReplacement(requireNonNull(values.get(name.group(1))))));
        }
    }
}
