package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.console.Terminal;
import dev.runline.harness.process.Environment;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.run.Version;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.reports.exchange.RunFiles;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Commit;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.NightlyStep.Status;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The night's work, from the checkout to the benchmarks, which always ends in a run to record. */
final class Night {
    static final String BUILD = "build";
    static final String SETTINGS = "settings";

    private static final String BENCHMARKS = "test-suite/MicroBenchmarks";
    private static final String JMH = "mvn -B -q -Pbenchmarks -DskipTests -pl " + BENCHMARKS
            + " -am package && \"${JAVA_HOME:+$JAVA_HOME/bin/}java\" -jar " + BENCHMARKS
            + "/target/benchmarks.jar -foe true -rf json -rff \"$RUNLINE_JMH_RESULTS\"";

    private final NightlyCommand options;
    private final StepLimits limits;
    private final StepRunner runner;
    private final Tree tree;
    private final Path out;
    private final List<NightlyStep> steps = new ArrayList<>();
    private final List<TestRecord> tests = new ArrayList<>();
    private final Map<String, String> facts = new TreeMap<>();

    Night(NightlyCommand options, StepLimits limits, StepRunner runner, Tree tree, Path out) {
        this.options = options;
        this.limits = limits;
        this.runner = runner;
        this.tree = tree;
        this.out = out;
    }

    Run run(NightlySettings operators, String machine, Optional<String> lastCommit) throws IOException {
        Instant start = Instant.now();
        String commit = "";
        List<Commit> commits = List.of();
        if (!tree.needsClone() || checkOut(operators)) {
            var git = new Git(tree.root(), out);
            commit = git.commit();
            commits = git.since(lastCommit.orElse(""));
            facts.put(Run.COMMIT_COUNT, git.commitCount());
            try {
                buildAndTest(operators.backedBy(tree.root()));
            } catch (BadInputException e) {
                if (!tree.needsClone() && steps.isEmpty()) {
                    throw e;
                }
                // Nobody is watching, and the commit that broke the settings is news like any other.
                steps.add(runner.failed(SETTINGS, String.valueOf(e.getMessage())));
            }
        }
        if (runner.wasInterrupted() && steps.stream().noneMatch(NightlyStep::isBroken)) {
            steps.add(
                    new NightlyStep("nightly", Status.INTERRUPTED, Duration.ZERO, "A signal came between two steps."));
        }
        if (!tests.isEmpty() && tests.stream().allMatch(test -> test.verdict() == Verdict.UNSUPPORTED)) {
            steps.add(new NightlyStep(
                    "testing", Status.FAILED, Duration.ZERO, "Every test is UNSUPPORTED, so nothing was tested."));
        }
        facts.put("start", start.toString());
        facts.put("runline", Version.text());
        facts.put("os", System.getProperty("os.name") + " " + System.getProperty("os.version"));
        facts.put("hardware", System.getProperty("os.arch"));
        facts.values().removeIf(String::isEmpty);
        return new Run(machine, commit, start, Instant.now(), facts, steps, commits, tests);
    }

    private boolean checkOut(NightlySettings settings) throws IOException {
        String repository = requireNonNull(options.tree.repository);
        Optional<String> branch = settings.string(options.tree.branch, "branch");
        facts.put("repository", StepRunner.withoutCredentials(repository));
        facts.put("branch", branch.orElse(""));
        return add(runner.command(
                "checkout",
                Git.cloning(repository, branch, tree.root()),
                Path.of("").toAbsolutePath(),
                Git.environment(),
                Night::plainStatus));
    }

    private void buildAndTest(NightlySettings settings) throws IOException {
        runner.limitBy(step -> limits.of(step, settings));
        TestOptions wanted = options.tests;
        List<String> check = wanted.forCheck(settings);
        List<String> programs = wanted.forPrograms(settings, options.tree.repository != null);
        facts.put(
                Run.OPTIONS,
                (options.tree.release ? "release; " : "")
                        + (options.tree.buildFlags.isEmpty() ? "" : "build " + options.tree.buildFlags + "; ")
                        + (check.isEmpty() ? "" : "check " + ShellQuoting.join(check) + "; ") + "programs "
                        + ShellQuoting.join(programs));
        Optional<String> build = options.tree.buildCommand(settings);
        if (build.isEmpty() && tree.needsClone() && !options.tree.noBuild) {
            Terminal.standard().println("build left out: there is no --build, and no 'build' in the [nightly] table");
        }
        if (build.isPresent()
                && !add(runner.command(
                        BUILD, shell(build.get()), tree.root(), buildEnvironment(settings), Night::plainStatus))) {
            return;
        }
        int before = steps.size();
        List<String> fragmentFolders = wanted.noFragments ? List.of() : folders(settings, "tests", "test");
        List<String> programFolders = wanted.noPrograms ? List.of() : folders(settings, "programs", "test-suite");
        if (options.tree.hasBuild(settings)) {
            warnOf(Stream.concat(unaimed(fragmentFolders, check, false), unaimed(programFolders, programs, true))
                    .distinct()
                    .toList());
        }
        runline("check", fragmentFolders, check);
        runline("programs", programFolders, programs);
        if (wanted.jmh || settings.first(table -> table.bool("jmh")).orElse(false)) {
            benchmarks(settings);
        }
        boolean onlyBuilds = wanted.noFragments && wanted.noPrograms && build.isPresent();
        if (steps.size() == before && !onlyBuilds && !runner.wasInterrupted()) {
            throw BadInputException.in(
                    tree.root(),
                    "nothing to test: no test/ or test-suite/ is there and wanted; name other folders in the [nightly] table of runline.toml");
        }
    }

    private Stream<String> unaimed(List<String> folders, List<String> arguments, boolean ofPrograms) {
        Path root = tree.root().toAbsolutePath().normalize();
        return arguments.stream().anyMatch(word -> word.equals("--path") || word.startsWith("--path="))
                ? Stream.empty()
                : UnaimedSuites.among(root, folders, ofPrograms).stream()
                        .map(folder -> folder.equals(root) ? "./" : root.relativize(folder) + "/");
    }

    /** Whoever builds a compiler means to test it, and a night of passes by another would tell them nothing. */
    private void warnOf(List<String> unaimed) {
        if (!unaimed.isEmpty()) {
            String warning = "the tests in " + String.join(", ", unaimed)
                    + " get the embedded compiler, not what the build made."
                    + " Name the built tools' folder with 'path' in the [nightly] table, or say"
                    + " embedded = true in the suite's runline.toml.";
            System.err.println("runline: warning: " + warning);
            facts.put(Run.WARNING, warning);
        }
    }

    /** Those that the settings name, or else the usual one if it is there. */
    private List<String> folders(NightlySettings settings, String key, String usual) {
        return settings.first(table -> table.strings(key))
                .orElse(Files.isDirectory(tree.root().resolve(usual)) ? List.of(usual) : List.of());
    }

    private void runline(String command, List<String> folders, List<String> arguments) throws IOException {
        if (folders.isEmpty() || runner.wasInterrupted()) {
            return;
        }
        String launcher = System.getProperty("runline.launcher");
        if (launcher == null) {
            throw new BadInputException("the nightly must be started by the runline script");
        }
        Path results = freshResults(command);
        var words = new ArrayList<>(
                List.of(launcher, command, "--out", out.resolve("scratch").toString(), "-o", results.toString()));
        words.addAll(arguments);
        folders.forEach(folder -> words.add(folder.startsWith("-") ? "./" + folder : folder));
        var found = new ArrayList<TestRecord>();
        add(runner.command(command, words, tree.root(), StepRunner.environment(), exit -> {
            if (exit > 1) {
                return Status.FAILED;
            }
            ResultFile file = ResultFile.read(results);
            found.addAll(file.tests());
            boolean failures = found.stream().anyMatch(test -> test.verdict().isFailure());
            return found.isEmpty()
                            || (!failures
                                    && (exit == 1 || RunFiles.cutShort(file).isPresent()))
                    ? Status.FAILED
                    : failures ? Status.TESTS_FAILED : Status.OK;
        }));
        // A run that was cut short still leaves what it had.
        tests.addAll(
                found.isEmpty() && Files.exists(results)
                        ? ResultFile.read(results).tests()
                        : found);
    }

    private void benchmarks(NightlySettings settings) throws IOException {
        Optional<String> command = settings.string(null, "jmh_command")
                .or(() -> Optional.of(JMH)
                        .filter(usual -> Files.isDirectory(tree.root().resolve(BENCHMARKS))));
        if (command.isEmpty()) {
            add(runner.failed("jmh", "There is no " + BENCHMARKS + "; set jmh_command in the [nightly] table."));
        } else if (!runner.wasInterrupted()) {
            Path results = freshResults("jmh");
            add(runner.command(
                    "jmh",
                    shell(command.get()),
                    tree.root(),
                    buildEnvironment(settings).with("RUNLINE_JMH_RESULTS", results.toString()),
                    exit -> {
                        if (exit == 0) {
                            tests.addAll(JmhResults.read(results));
                        }
                        return plainStatus(exit);
                    }));
        }
    }

    /** Last night's file must never pass for tonight's. */
    private Path freshResults(String step) throws IOException {
        Path file = Files.createDirectories(out.resolve("results")).resolve(step + ".json");
        Files.deleteIfExists(file);
        return file;
    }

    private Environment buildEnvironment(NightlySettings settings) {
        return StepRunner.environment()
                .with(Map.of(
                        "RUNLINE_JOBS",
                        options.tests
                                .jobs(settings)
                                .orElse(Runtime.getRuntime().availableProcessors())
                                .toString(),
                        "RUNLINE_BUILD_TYPE",
                        options.tree.release ? "Release" : "Debug",
                        "RUNLINE_BUILD_FLAGS",
                        options.tree.buildFlags));
    }

    private boolean add(NightlyStep step) {
        steps.add(step);
        return !step.isBroken();
    }

    /** A script stops at its first failing line. */
    private static List<String> shell(String script) {
        return List.of("/bin/sh", "-ec", script);
    }

    private static Status plainStatus(int exit) {
        return exit == 0 ? Status.OK : Status.FAILED;
    }
}
