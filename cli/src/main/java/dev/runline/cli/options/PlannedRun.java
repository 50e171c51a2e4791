package dev.runline.cli.options;

import dev.runline.cli.slurm.ArrayRun;
import dev.runline.cli.slurm.ShardFolder;
import dev.runline.harness.console.Annotations;
import dev.runline.harness.console.Console;
import dev.runline.harness.console.Display;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.discovery.Discovery;
import dev.runline.harness.discovery.Selection;
import dev.runline.harness.discovery.Shards;
import dev.runline.harness.discovery.TestTimes;
import dev.runline.harness.files.FileTrees;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.Processes;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.Summary;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One run of the tests that a command found, here or on a cluster, as the flags say. */
final class PlannedRun {
    private final RunOptions options;
    private final Workspace workspace;
    private final List<TestCase> all = new ArrayList<>();
    private final List<Suite> roots = new ArrayList<>();
    private final TestTimes times;

    PlannedRun(RunOptions options, List<Discovery.Found> suites, Workspace workspace) {
        this.options = options;
        this.workspace = workspace;
        this.times = new TestTimes(suites, workspace.diagnostics());
        for (Discovery.Found found : suites) {
            all.addAll(found.tests());
            roots.add(found.suite());
        }
    }

    Summary run(List<Listener> more, Terminal terminal) throws IOException {
        Selection selection = options.selection.selection();
        Optional<ShardFolder> task = options.shards.asTask();
        if (task.isPresent()) {
            ShardOptions.Share share = options.shards.ofTask(task.get(), all);
            var listeners = List.of(
                    task.get().results(share.shard(), workspace.diagnostics().errors()),
                    new Console(terminal, Display.PLAIN));
            return here(plan(selection.sort(share.tests(), times), options.jobs()), listeners);
        }
        List<TestCase> tests = selection.filter(all, times);
        if (tests.isEmpty()) {
            options.selection.refuseEmpty(all.size(), workspace.diagnostics());
        }
        boolean submits = options.shards.submits();
        Optional<ShardOptions.Share> share = submits ? Optional.empty() : options.shards.share(tests);
        tests = options.selection.limit(
                selection.sort(share.isPresent() ? share.get().tests() : tests, times));
        var facts = new HashMap<String, String>();
        if (share.isPresent()) {
            facts.putAll(share.get()
                    .shard()
                    .facts(workspace.diagnostics().errors(), share.get().tests().size() - tests.size()));
        }
        List<Listener> listeners = options.results.listeners(facts);
        listeners.addAll(more);
        listeners.addAll(options.results.skipTimes ? List.of() : List.of(times));
        listeners.add(new Console(terminal, options.display.display(terminal)));
        if (Variables.get("GITHUB_ACTIONS").orElse("").equals("true")) {
            listeners.add(new Annotations(
                    terminal,
                    Path.of(Variables.get("GITHUB_WORKSPACE").orElse("")).toAbsolutePath()));
        }
        return submits && !tests.isEmpty() ? onSlurm(tests, listeners) : here(plan(tests, options.jobs()), listeners);
    }

    private Plan plan(List<TestCase> tests, int jobs) {
        var excluded = new ArrayList<TestName>();
        if (tests.size() < all.size()) {
            Set<TestCase> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
            chosen.addAll(tests);
            for (TestCase test : all) {
                if (!chosen.contains(test)) {
                    excluded.add(test.name());
                }
            }
        }
        int maxFailures = options.maxFailures == null ? 0 : Variables.positive("--max-failures", options.maxFailures);
        return new Plan(tests, excluded, jobs, maxFailures, Variables.seconds("--max-time", options.maxTime));
    }

    private Summary here(Plan plan, List<Listener> listeners) throws IOException {
        if (NativeParts.absence().isPresent()) {
            workspace.diagnostics().note(NativeParts.absence().get());
        }
        try (Closeable unused = occupy();
                Processes processes = Processes.start(plan.jobs())) {
            var scheduler = new Scheduler(plan, processes, listeners);
            Interruption.onSignal(scheduler::interrupt);
            return scheduler.run();
        }
    }

    private Closeable occupy() {
        try {
            return workspace.occupy(roots);
        } catch (IOException e) {
            throw new BadInputException(
                    "cannot make the folder for scratch files (choose another with --out): " + Places.describe(e), e);
        }
    }

    private Summary onSlurm(List<TestCase> tests, List<Listener> listeners) throws IOException {
        workspace.create();
        Shards shards = options.shards.forSlurm(tests, times);
        Path folder = Files.createTempDirectory(
                Files.createDirectories(workspace.out().resolve("slurm")), "run-");
        var array = new ArrayRun(options.shards.slurm(), new ShardFolder(folder), workspace.diagnostics());
        Interruption.onSignal(array::interrupt);
        Summary summary = array.run(plan(tests, shards.parts().size()), shards, Arguments.whole(), listeners);
        if (summary.ending() != Summary.Ending.INTERRUPTED
                && workspace.diagnostics().errors() == 0) {
            FileTrees.delete(folder);
        }
        return summary;
    }
}
