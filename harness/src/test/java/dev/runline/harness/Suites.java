package dev.runline.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.TestRunner;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.run.affected.AffectedTests;
import dev.runline.harness.run.affected.RecordCache;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.Discovery;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes a suite and runs it in this JVM. */
public final class Suites {
    private final Path root;
    private final List<String> messages = new ArrayList<>();
    private Set<Overrides.Switch> switches = Set.of();
    private boolean portable;

    public Suites(Path root) {
        this.root = root;
    }

    /** With a runline.toml for files that end in .t. */
    public static Suites toml(Path root, String moreSettings) throws IOException {
        return new Suites(root).file("runline.toml", "name = 's'\nsuffixes = ['.t']\ntimeout = 60\n" + moreSettings);
    }

    /** A file that starts with #! is made executable. */
    public Suites file(String path, String text) throws IOException {
        Path file = source().resolve(path);
        Files.createDirectories(file.getParent());
        Files.write(file, Utf8.encode(text));
        file.toFile().setExecutable(text.startsWith("#!"));
        return this;
    }

    public Path source() {
        return root.resolve("suite");
    }

    public Suites with(Overrides.Switch... on) {
        switches = Set.of(on);
        return this;
    }

    public Suites portably(boolean on) {
        portable = on;
        return this;
    }

    public List<String> messages() {
        return messages;
    }

    /** The results by path. Tests run one at a time, in the order of their names. */
    public Map<String, Result> run(String... paths) throws IOException {
        return run(Optional.empty(), paths);
    }

    /** The same with --affected and --explain, as after a watch has seen these tests saved. */
    public Map<String, Result> affected(String... saved) throws IOException {
        Set<Path> first = Arrays.stream(saved).map(source()::resolve).collect(Collectors.toSet());
        return run(Optional.of(new AffectedTests.Request(true, false, first)));
    }

    /** What {@link #affected} keeps for a suite that {@link #toml} made. */
    public Path record() {
        return root.resolve("out/work/s").resolve(OutputFolders.INPUTS);
    }

    private Map<String, Result> run(Optional<AffectedTests.Request> affected, String... paths) throws IOException {
        var workspace = new Workspace(
                RunlineInvocation.ofProcess(List.of()),
                root.resolve("out"),
                new Overrides(Optional.empty(), switches),
                List.of(),
                Optional::empty,
                new Diagnostics(messages::add, Diagnostics.Level.NOTE));
        var results = new TreeMap<String, Result>();
        try (var discovery = new Discovery(workspace, new LitOptions(Optional.empty(), Map.of(), "lit", false));
                Processes processes = portable ? Processes.portable() : Processes.start(1)) {
            List<Path> inputs = paths.length == 0
                    ? List.of(source())
                    : Arrays.stream(paths).map(source()::resolve).toList();
            List<FoundSuite> suites = discovery.find(inputs);
            List<TestCase> tests =
                    suites.stream().flatMap(found -> found.tests().stream()).toList();
            Listener keep = event -> {
                if (event instanceof Event.TestFinished finished) {
                    results.put(finished.test().name().path(), finished.result());
                }
            };
            Closeable occupation =
                    workspace.occupy(suites.stream().map(FoundSuite::suite).toList());
            try (occupation) {
                TestRunner runner = affected.isPresent()
                        ? new AffectedTests(
                                workspace,
                                suites,
                                new TestTimes(suites, workspace.diagnostics()),
                                new RecordCache(),
                                affected.get())
                        : TestRunner.PLAIN;
                new Scheduler(runner.start(Plan.of(tests, 1)), processes, List.of(keep), runner).run();
                runner.finish();
            }
        }
        return results;
    }

    public Map<String, Verdict> verdicts(String... paths) throws IOException {
        var verdicts = new TreeMap<String, Verdict>();
        run(paths).forEach((path, result) -> verdicts.put(path, result.verdict()));
        return verdicts;
    }

    /** Runs one test with this text. */
    public Result test(String text) throws IOException {
        return file("a.t", text).run("a.t").get("a.t");
    }

    /** The rows of a resource: an expected value, a tab and a test, in which " @@ " starts a new line. */
    public static List<Map.Entry<String, String>> table(Class<?> owner, String resource) throws IOException {
        try (InputStream in = owner.getResourceAsStream(resource)) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line -> Map.entry(
                            line.substring(0, line.indexOf('\t')),
                            line.substring(line.indexOf('\t') + 1).replace(" @@ ", "\n") + "\n"))
                    .toList();
        }
    }

    /** Writes each row as a test of its own, and returns the expected values by file name. */
    public Map<String, String> rows(List<Map.Entry<String, String>> table) throws IOException {
        var expected = new TreeMap<String, String>();
        for (var row : table) {
            String name = (1000 + expected.size()) + ".t";
            file(name, row.getValue());
            expected.put(name, row.getKey());
        }
        return expected;
    }

    /** Runs the suite, and lists each test whose verdict is not the expected one. */
    public List<String> surprises(Map<String, String> expected) throws IOException {
        Map<String, Result> results = run();
        assertThat(results).containsOnlyKeys(expected.keySet());
        var surprises = new ArrayList<String>();
        for (var result : results.entrySet()) {
            String wanted = expected.get(result.getKey());
            if (!wanted.equals(result.getValue().verdict().name())) {
                surprises.add(Files.readString(source().resolve(result.getKey())) + "expected " + wanted + " but was "
                        + result.getValue().verdict() + "\n" + result.getValue().output());
            }
        }
        return surprises;
    }

    /** Runs a peer, or skips the test if it is not installed. */
    public static Query peer(Path directory, String program, String... arguments) throws IOException {
        Environment environment = new Environment(System.getenv());
        Optional<Path> file = program.startsWith("/")
                ? Optional.of(Path.of(program)).filter(Files::exists)
                : environment.which(program, directory);
        assumeTrue(file.isPresent(), "needs " + program);
        return Query.run(Command.of(file.get(), List.of(arguments), directory, environment));
    }
}
