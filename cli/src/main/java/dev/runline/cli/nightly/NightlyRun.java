package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.ShardOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.console.Annotations;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Environment;
import dev.runline.harness.run.Version;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.discovery.UnaimedSuites;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.checkout.BuildRecipe;
import dev.runline.harness.triage.checkout.Checkout;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.harness.triage.checkout.NewCommits;
import dev.runline.reports.alarms.Directions;
import dev.runline.reports.exchange.RunFiles;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Cause;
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
final class NightlyRun {
    static final String BUILD = Cause.BUILD;
    static final String SETTINGS = "settings";

    private static final String BENCHMARKS = "test-suite/MicroBenchmarks";
    private static final String JMH = "mvn -B -q -Pbenchmarks -DskipTests -pl " + BENCHMARKS
            + " -am package && \"${JAVA_HOME:+$JAVA_HOME/bin/}java\" -jar " + BENCHMARKS
            + "/target/benchmarks.jar -foe true -rf json -rff \"$RUNLINE_JMH_RESULTS\"";

    private final NightlyCommand options;
    private final StepLimits limits;
    private final StepRunner runner;
    private final Checkout tree;
    private final Path out;
    private final TimingStep timing;
    private final List<NightlyStep> steps = new ArrayList<>();
    private final List<TestRecord> tests = new ArrayList<>();
    private final Map<String, String> facts = new TreeMap<>();

    NightlyRun(
            NightlyCommand options, StepLimits limits, StepRunner runner, Checkout tree, Path out, TimingStep timing) {
        this.timing = timing;
        this.options = options;
        this.limits = limits;
        this.runner = runner;
        this.tree = tree;
        this.out = out;
    }

    Run run(NightlySettings operators, String machine, Optional<StoredRun> last) throws IOException {
        Instant start = Instant.now();
        String commit = "";
        List<Commit> commits = List.of();
        if (!tree.needsClone() || checkOut(operators)) {
            var git = new Git(tree.root(), runner.environment());
            try {
                commit = git.commit();
                commits = commit.isEmpty() ? commits : newCommits(git, last);
            } catch (BadInputException e) {
                warn("the commit is not known, since " + e.getMessage());
            }
            facts.put(Run.RERUN, options.rerun(commit, tree.root(), operators, runner.invocation()));
            try {
                List<String> ignored =
                        tree.needsClone() || options.config != null ? operators.ignoredIn(tree.root()) : List.of();
                if (!ignored.isEmpty()) {
                    runner.invocation()
                            .tell("warning: the tree's [nightly] table has " + String.join(", ", ignored)
                                    + ", which only an option or --config can set");
                }
                buildAndTest(operators.backedBy(tree.root()), machine);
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
        tests.replaceAll(this::withRelativeReason);
        return new Run(machine, commit, start, Instant.now(), facts, steps, commits, tests);
    }

    private List<Commit> newCommits(Git git, Optional<StoredRun> last) throws IOException {
        facts.put(Run.COMMIT_COUNT, git.commitCount());
        git.origin().ifPresent(address -> facts.putIfAbsent("repository", StepRunner.withoutCredentials(address)));
        if (last.isEmpty()) {
            return List.of();
        }
        String tested = last.get().commit().replace(Git.DIRTY, "");
        if (options.tree.commit != null
                && git.has(tested)
                && !git.parents("HEAD", tested).isEmpty()) {
            facts.put(Run.OLD_COMMIT, "true");
            return List.of();
        }
        NewCommits fresh = NewCommits.since(tested, last.get().start(), git);
        if (!fresh.doubt().isEmpty()) {
            warn(fresh.doubt());
        }
        return fresh.commits();
    }

    /** The checkout is gone when the report is read, and its paths mean something only from its root. */
    private TestRecord withRelativeReason(TestRecord test) {
        return test.verdict().isFailure() && test.metrics().labels().containsKey(TestRecord.REASON)
                ? new TestRecord(
                        test.name(),
                        test.verdict(),
                        test.elapsed(),
                        test.output(),
                        test.metrics()
                                .withLabel(TestRecord.REASON, test.reason().replace(tree.root() + "/", "")))
                : test;
    }

    private void warn(String warning) {
        runner.invocation().tell("warning: " + warning);
        facts.merge(Run.WARNING, warning, (earlier, later) -> earlier + " Also, " + later);
    }

    private boolean checkOut(NightlySettings settings) throws IOException {
        String repository = requireNonNull(options.tree.repository);
        Optional<String> branch = settings.string(options.tree.branch, "branch");
        facts.put("repository", StepRunner.withoutCredentials(repository));
        facts.put("branch", branch.orElse(""));
        var git = new Git(tree.root(), runner.environment());
        return add(runner.command(
                        "checkout",
                        git.cloning(repository, branch),
                        runner.invocation().directory(),
                        git.environment(),
                        NightlyRun::plainStatus))
                && (options.tree.commit == null
                        || add(runner.command(
                                "checkout",
                                git.checkingOut(options.tree.commit),
                                tree.root(),
                                git.environment(),
                                NightlyRun::plainStatus)));
    }

    private void buildAndTest(NightlySettings settings, String machine) throws IOException {
        runner.limitBy(step -> limits.of(step, settings));
        TestOptions wanted = options.tests;
        CheckCommand check = wanted.check(settings);
        ProgramsCommand programs = wanted.programs(settings, options.tree.repository != null, runner.invocation());
        var checkStep = new TestStep(
                "check",
                check,
                check.run,
                check.paths,
                ArgumentParser.describe(check, new CheckCommand()),
                settings.strings(wanted.checkArguments, "check_args"));
        var programsStep = new TestStep(
                "programs",
                programs,
                programs.run,
                programs.paths,
                ArgumentParser.describe(programs, new ProgramsCommand()),
                settings.strings(wanted.programsArguments, "programs_args"));
        facts.put(
                Run.OPTIONS,
                (options.tree.release ? "release; " : "")
                        + (options.tree.buildFlags.isEmpty() ? "" : "build " + options.tree.buildFlags + "; ")
                        + (checkStep.options().isEmpty()
                                ? ""
                                : "check " + ShellQuoting.join(checkStep.options()) + "; ")
                        + "programs " + ShellQuoting.join(programsStep.options()));
        for (String direction : List.of(Directions.HIGHER, Directions.LOWER)) {
            facts.put(direction, String.join(",", settings.strings(List.of(), direction)));
        }
        facts.put(Run.LEFT_OUT, ((wanted.noFragments ? "check " : "") + (wanted.noPrograms ? "programs" : "")).strip());
        if (runner.invocation().variable("GITHUB_ACTIONS").orElse("").equals("true")) {
            // The steps' own go to their logs.
            var annotations = new Annotations(
                    runner.invocation().out(),
                    tree.needsClone()
                            ? tree.root()
                            : runner.invocation()
                                    .resolve(Path.of(runner.invocation()
                                            .variable("GITHUB_WORKSPACE")
                                            .orElse(""))));
            check.listeners.add(annotations);
            programs.listeners.add(annotations);
        }
        Optional<String> build = options.tree.buildCommand(settings);
        if (build.isEmpty() && tree.needsClone() && !options.tree.noBuild) {
            runner.invocation()
                    .out()
                    .println("build left out: there is no --build, and no 'build' in the [nightly] table");
        }
        if (build.isPresent()
                && !add(runner.command(
                        BUILD,
                        BuildRecipe.shell(build.get()),
                        tree.root(),
                        buildEnvironment(settings),
                        NightlyRun::plainStatus))) {
            return;
        }
        int before = steps.size();
        List<String> fragmentFolders = wanted.noFragments ? List.of() : folders(settings, "tests", "test");
        List<String> programFolders = wanted.noPrograms ? List.of() : folders(settings, "programs", "test-suite");
        if (options.tree.hasBuild(settings)) {
            warnOf(Stream.concat(
                            unaimed(fragmentFolders, checkStep, false), unaimed(programFolders, programsStep, true))
                    .distinct()
                    .toList());
        }
        options.reduce.failed.watch(check, programs);
        test(checkStep, fragmentFolders);
        programs.builds = timing.listener();
        test(programsStep, programFolders);
        if (!options.only.isEmpty()) {
            return;
        }
        if (timing.hasWork()
                && !facts.containsKey(Run.OLD_COMMIT)
                && !runner.wasInterrupted()
                && !steps.get(steps.size() - 1).isBroken()) {
            add(timing.run(
                    options.timing.settings(settings, out, machine, tree.root().toRealPath()), tests, runner));
        }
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

    private Stream<String> unaimed(List<String> folders, TestStep step, boolean ofPrograms) {
        Path root = tree.root();
        Workspace workspace =
                BundledCompiler.workspace(runner.invocation(), out, Overrides.NONE, List.of(), Diagnostics.Level.ERROR);
        return step.options().stream().anyMatch(word -> word.equals("--path") || word.startsWith("--path="))
                ? Stream.empty()
                : UnaimedSuites.among(
                                workspace,
                                folders.stream()
                                        .map(folder -> root.resolve(folder).normalize())
                                        .toList(),
                                ofPrograms)
                        .stream()
                        .map(folder -> folder.equals(root) ? "./" : root.relativize(folder) + "/");
    }

    /** Whoever builds a compiler means to test it, and a night of passes by another would tell them nothing. */
    private void warnOf(List<String> unaimed) {
        if (!unaimed.isEmpty()) {
            String warning = "the tests in " + String.join(", ", unaimed)
                    + " get the embedded compiler, not what the build made."
                    + " Name the built tools' folder with 'path' in the [nightly] table, or say"
                    + " embedded = true in the suite's runline.toml.";
            warn(warning);
        }
    }

    /** Those that the settings name, or else the usual one if it is there. */
    private List<String> folders(NightlySettings settings, String key, String usual) {
        return settings.first(table -> table.strings(key))
                .orElse(Files.isDirectory(tree.root().resolve(usual)) ? List.of(usual) : List.of());
    }

    /**
     * {@code check} or {@code programs}, with the command's own options and list of paths.
     *
     * @param described what the nightly has set in it
     * @param given the user's own arguments for it, which go over that
     */
    private record TestStep(
            String name,
            Subcommand command,
            RunOptions run,
            List<Path> paths,
            List<String> described,
            List<String> given) {
        List<String> options() {
            return Stream.concat(described.stream(), given.stream()).toList();
        }
    }

    private void test(TestStep step, List<String> folders) throws IOException {
        if (folders.isEmpty() || runner.wasInterrupted()) {
            return;
        }
        Path results = freshResults(step.name());
        step.run().out = out.resolve("scratch");
        step.run().results.json = results;
        folders.forEach(folder -> step.paths().add(Path.of(folder.startsWith("-") ? "./" + folder : folder)));
        Subcommand command = invocation -> {
            var arguments = new ArrayList<>(step.given());
            arguments.addAll(
                    step.command() instanceof CheckCommand ? CheckCommand.environmentArguments(invocation) : List.of());
            ArgumentParser.parse(step.command(), arguments);
            if (!options.only.isEmpty()) {
                step.run().selection.only(options.only);
                step.run().shards = new ShardOptions();
            }
            if (step.command() instanceof CheckCommand check && check.noExecute) {
                throw new BadInputException(
                        "--no-execute would record every test as passing; take it out of LIT_OPTS or the nightly's arguments");
            }
            return step.command().run(invocation);
        };
        List<String> forNodes = Stream.of(List.of("--out=" + step.run().out), step.options(), step.paths())
                .flatMap(List::stream)
                .map(String::valueOf)
                .toList();
        var found = new ArrayList<TestRecord>();
        add(runner.subcommand(step.name(), command, forNodes, tree.root(), exit -> {
            if (exit > 1) {
                return Status.FAILED;
            }
            ResultFile file = ResultFile.read(results);
            found.addAll(file.tests());
            boolean failures = found.stream().anyMatch(test -> test.verdict().isFailure());
            return (found.isEmpty() && options.only.isEmpty())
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
                    BuildRecipe.shell(command.get()),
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
        int jobs = options.tests.jobs(settings).orElse(Runtime.getRuntime().availableProcessors());
        return runner.environment().with(options.tree.recipe(settings, jobs).variables());
    }

    private boolean add(NightlyStep step) {
        steps.add(step);
        return !step.isBroken();
    }

    private static Status plainStatus(int exit) {
        return exit == 0 ? Status.OK : Status.FAILED;
    }
}
