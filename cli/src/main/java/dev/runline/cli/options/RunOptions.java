package dev.runline.cli.options;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.discovery.Discovery;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Summary;
import dev.runline.harness.suite.Diagnostics;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    ShardOptions shards = new ShardOptions();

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

    public int jobs() {
        Integer asked = jobs != null ? jobs : Variables.number("LIT_MAX_WORKERS");
        asked = asked == null && shards.asTask().isPresent() ? Variables.number("SLURM_CPUS_ON_NODE") : asked;
        return asked != null
                ? Variables.positive("-j", asked)
                : Runtime.getRuntime().availableProcessors();
    }

    public Workspace workspace(Overrides overrides) {
        var folders = new ArrayList<Path>();
        for (Path folder : path) {
            if (!Files.isDirectory(folder)) {
                throw new BadInputException("--path: the folder " + folder + " does not exist");
            }
            folders.add(folder.toAbsolutePath().normalize());
        }
        var workspace =
                new Workspace(out, overrides, folders, () -> Optional.of(new BundledCompiler()), display.diagnostics());
        Integer shard = shards.own();
        return shard == null ? workspace : workspace.forShard(shard);
    }

    /** Runs the chosen tests and returns the exit status. {@code more} hear of the run after the result files. */
    public int run(List<Discovery.Found> suites, Workspace workspace, List<Listener> more) throws IOException {
        return run(suites, workspace, more, Terminal.standard());
    }

    /** With the progress and the summary on another terminal. */
    public int run(List<Discovery.Found> suites, Workspace workspace, List<Listener> more, Terminal terminal)
            throws IOException {
        return status(new PlannedRun(this, suites, workspace).run(more, terminal), workspace.diagnostics());
    }

    private int status(Summary summary, Diagnostics diagnostics) {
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
            System.err.println("\nExiting with status 0 instead of 1 because '--ignore-fail' was specified.");
        }
        return summary.hasFailures() && !ignoreFailures ? Subcommand.FAILED : Subcommand.OK;
    }
}
