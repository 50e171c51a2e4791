package dev.runline.cli.options;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.harness.console.Annotations;
import dev.runline.harness.console.Console;
import dev.runline.harness.console.Display;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Executor;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.LocalExecutor;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Planner;
import dev.runline.harness.run.SuiteReports;
import dev.runline.harness.run.Summary;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.run.slurm.ShardFolder;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code check} and {@code programs} have in common: the flags, and running tests as they say. */
public final class RunOptions {
    @Mixin
    public DisplayOptions display = new DisplayOptions();

    @Mixin
    public SelectionOptions selection = new SelectionOptions();

    @Mixin
    public ResultOptions results = new ResultOptions();

    @Mixin
    public ShardOptions shards = new ShardOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where scratch files go (default: runline-out).")
    public Path out = Path.of("runline-out");

    @Option(
            names = {"-j", "--threads", "--workers"},
            paramLabel = "N",
            description = "Tests to run at once (default: the processors).")
    public @Nullable Integer jobs;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "The limit for each test, over its suite's; 0 for none.")
    public @Nullable Double timeout;

    @Option(names = "--max-failures", paramLabel = "N", description = "Stop after N failures.")
    @Nullable
    Integer maxFailures;

    @Option(names = "--max-time", paramLabel = "SECONDS", description = "Stop after this long, and skip the rest.")
    double maxTime;

    @Option(names = "--ignore-fail", description = "Exit with 0 even if tests fail.")
    boolean ignoreFailures;

    @Option(names = "--path", paramLabel = "DIR", description = "Put DIR, with the tools under test, first on PATH.")
    public List<Path> path = new ArrayList<>();

    public Optional<Duration> timeout() {
        return timeout == null ? Optional.empty() : Optional.of(Variables.seconds("--timeout", timeout));
    }

    public int jobs(RunlineInvocation invocation) {
        Integer asked = jobs != null ? jobs : Variables.number("LIT_MAX_WORKERS", invocation);
        asked = asked == null && shards.sharedFolder != null
                ? Variables.number("SLURM_CPUS_ON_NODE", invocation)
                : asked;
        return asked != null
                ? Variables.positive("-j", asked)
                : Runtime.getRuntime().availableProcessors();
    }

    public Workspace workspace(Overrides overrides, RunlineInvocation invocation) {
        var folders = new ArrayList<Path>();
        for (Path folder : path) {
            if (!Files.isDirectory(invocation.resolve(folder))) {
                throw new BadInputException("--path: the folder " + folder + " does not exist");
            }
            folders.add(invocation.resolve(folder));
        }
        var workspace = BundledCompiler.workspace(invocation, out, overrides, folders, display.level);
        Integer shard = shards.own(invocation);
        return shard == null ? workspace : workspace.forShard(shard);
    }

    /**
     * Runs the chosen tests, with the progress on that terminal, and returns the exit status. {@code more} listen too.
     *
     * @param local makes the executor for this machine, from what the last run left
     */
    public int run(
            List<FoundSuite> suites,
            Workspace workspace,
            List<Listener> more,
            Terminal terminal,
            Function<TestTimes, Executor> local)
            throws IOException {
        RunlineInvocation invocation = workspace.invocation();
        var planner = new Planner(suites, selection.selection(invocation), workspace.diagnostics());

        if (shards.sharedFolder != null) {
            return status(runSlurmTask(new ShardFolder(shards.sharedFolder), planner, suites, workspace), workspace);
        }
        List<TestCase> matching = planner.matching();
        Optional<ShardOptions.Share> share = shards.submits() ? Optional.empty() : shards.share(matching, invocation);
        List<TestCase> chosen = share.isPresent() ? share.get().tests() : matching;
        Plan plan = plan(planner, chosen, invocation);
        List<Listener> listeners = results.listeners(
                share.isPresent()
                        ? share.get()
                                .shard()
                                .facts(
                                        workspace.diagnostics().errors(),
                                        chosen.size() - plan.tests().size())
                        : Map.of(),
                invocation);
        listeners.add(new SuiteReports(suites));
        listeners.addAll(more);
        listeners.addAll(results.skipTimes ? List.of() : List.of(planner.times()));
        listeners.add(new Console(terminal, display.display(terminal), invocation.directory()));
        if (invocation.variable("GITHUB_ACTIONS").orElse("").equals("true")) {
            listeners.add(new Annotations(
                    terminal,
                    invocation.resolve(
                            Path.of(invocation.variable("GITHUB_WORKSPACE").orElse("")))));
        }
        Executor executor = shards.submits() && !chosen.isEmpty()
                ? shards.slurm(plan.tests(), planner.times(), workspace)
                : local.apply(planner.times());
        return status(executor.run(plan, listeners), workspace);
    }

    private Summary runSlurmTask(ShardFolder folder, Planner planner, List<FoundSuite> suites, Workspace workspace)
            throws IOException {
        RunlineInvocation invocation = workspace.invocation();
        Integer task = shards.own(invocation);
        if (task == null) {
            throw new BadInputException(ShardFolder.FLAG + " is for the tasks that --executor slurm submits");
        }
        return new LocalExecutor(workspace, suites)
                .run(
                        plan(planner, folder.select(task, planner.all()), invocation),
                        List.of(
                                // First, since a suite's clean-up may still report errors. The submitter writes the
                                // files anew.
                                new SuiteReports(suites),
                                folder.results(task, ShardOptions.node(invocation), workspace.diagnostics()),
                                new Console(invocation.out(), Display.PLAIN, invocation.directory())));
    }

    private Plan plan(Planner planner, List<TestCase> tests, RunlineInvocation invocation) {
        return planner.plan(
                tests,
                jobs(invocation),
                maxFailures == null ? 0 : Variables.positive("--max-failures", maxFailures),
                Variables.seconds("--max-time", maxTime));
    }

    private int status(Summary summary, Workspace workspace) {
        Diagnostics diagnostics = workspace.diagnostics();
        switch (summary.ending()) {
            case MAX_FAILURES ->
                diagnostics.warning("reached maximum number of test failures, skipping remaining tests");
            case MAX_TIME -> diagnostics.warning("reached timeout, skipping remaining tests");
            case INTERRUPTED -> diagnostics.warning("interrupted, skipping remaining tests");
            case COMPLETE -> {}
        }
        if (summary.ending() == Summary.Ending.INTERRUPTED || diagnostics.errors() > 0) {
            return Subcommand.TROUBLE;
        } else if (summary.hasFailures() && ignoreFailures) {
            workspace
                    .invocation()
                    .err()
                    .println("\nExiting with status 0 instead of 1 because '--ignore-fail' was specified.");
        }
        return summary.hasFailures() && !ignoreFailures ? Subcommand.FAILED : Subcommand.OK;
    }
}
