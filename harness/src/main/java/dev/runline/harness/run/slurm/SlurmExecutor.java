package dev.runline.harness.run.slurm;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.EventPublisher;
import dev.runline.harness.run.Executor;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Shards;
import dev.runline.harness.run.Summary;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Submits shards, watches them, submits a lost one again, and publishes their results as the events of one run. */
public final class SlurmExecutor implements Executor {
    private static final int MAX_SUBMISSIONS = 3;
    private static final long POLL_MILLIS = 1000;

    /** Polls for which a task must be gone without results, since they may be slow to appear on a network. */
    private static final int GRACE_POLLS = 3;

    private static final int MAX_SILENT_POLLS = 300;

    private static final class Task {
        final int number;
        final List<TestCase> tests;
        String job = "";
        String shown = "";
        int submissions = 1;
        int pollsGone;

        Task(int number, List<TestCase> tests) {
            this.number = number;
            this.tests = tests;
        }
    }

    private final Slurm slurm;
    private final Shards shards;
    private final RunlineInvocation invocation;
    private final ShardFolder folder;
    private final Diagnostics diagnostics;
    private final List<Task> waiting = new ArrayList<>();
    private final List<TestCase> notRun = new ArrayList<>();
    private final CountDownLatch interrupted = new CountDownLatch(1);
    private Summary.Ending ending = Summary.Ending.COMPLETE;
    private int silentPolls;

    public SlurmExecutor(List<String> sbatchOptions, Shards shards, Workspace workspace) throws IOException {
        this.invocation = workspace.invocation();
        if (invocation.commandLine().isEmpty()) {
            throw new BadInputException("--executor slurm needs runline to be started by its launcher");
        }
        workspace.create();
        this.slurm = new Slurm(sbatchOptions, invocation);
        this.shards = shards;
        this.folder = new ShardFolder(Files.createTempDirectory(
                Files.createDirectories(workspace.out().resolve("slurm")), "run-"));
        this.diagnostics = workspace.diagnostics();
    }

    /** The shards' folder stays if anything went wrong, for the sake of their logs. */
    @Override
    public Summary run(Plan plan, List<Listener> listeners) throws IOException {
        Closeable watch = invocation.cancellation().onCancel(interrupted::countDown);
        try (watch) {
            Summary summary = submitAndWatch(
                    new Plan(plan.tests(), plan.excluded(), shards.parts().size(), plan.maxFailures(), plan.maxTime()),
                    listeners);
            if (summary.ending() != Summary.Ending.INTERRUPTED && diagnostics.errors() == 0) {
                FileTrees.delete(folder.path());
            }
            return summary;
        }
    }

    private Summary submitAndWatch(Plan plan, List<Listener> listeners) throws IOException {
        Path script = folder.prepare(shards, invocation);
        shards.parts().forEach(tests -> waiting.add(new Task(waiting.size() + 1, tests)));
        String job = slurm.submit(script, "1-" + waiting.size());
        waiting.forEach(task -> task.job = job);
        var events = new EventPublisher(plan, listeners);
        try {
            diagnostics.note("submitted Slurm job " + job + " with " + waiting.size() + " shards; their logs are in "
                    + Places.show(folder.path()));
            events.publish(new Event.RunStarted(plan));
            while (!waiting.isEmpty() && !events.isBroken() && !interrupted.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                poll(script, events);
            }
        } catch (InterruptedException e) {
            interrupted.countDown();
        } catch (IOException | BadInputException e) {
            diagnostics.error(String.valueOf(e.getMessage()));
        } finally {
            slurm.cancel(jobs());
        }
        waiting.forEach(task -> notRun.addAll(task.tests));
        return events.finish(notRun, waiting.isEmpty() ? ending : Summary.Ending.INTERRUPTED);
    }

    private Set<String> jobs() {
        return waiting.stream().map(task -> task.job).collect(Collectors.toSet());
    }

    private void poll(Path script, EventPublisher events) throws IOException {
        var states = new HashMap<String, Optional<Map<Integer, TaskState>>>();
        for (String job : jobs()) {
            states.put(job, slurm.states(job));
        }
        silentPolls = states.containsValue(Optional.empty()) ? silentPolls + 1 : 0;
        if (silentPolls > MAX_SILENT_POLLS) {
            throw new IOException("Slurm's controller has stopped answering squeue");
        }
        for (Task task : List.copyOf(waiting)) {
            TaskState state = states.getOrDefault(task.job, Optional.empty())
                    .map(ofJob -> ofJob.getOrDefault(task.number, TaskState.FORGOTTEN))
                    .orElse(TaskState.UNKNOWN);
            if (!state.hasEnded()) {
                task.pollsGone = 0;
                show(task, state + ", " + folder.progress(task.number) + " of " + task.tests.size() + " done");
                continue;
            }
            // Slurm signals every process of a task that it stops, so even finished results may hold a killed test.
            var results = new HashMap<String, Deque<Result>>();
            Optional<ShardResults.End> end = state.wasStopped() ? Optional.empty() : folder.read(task.number, results);
            if (end.isPresent()) {
                if (end.get().hadErrors()) {
                    diagnostics.error("shard " + task.number + " met errors in its suites; see "
                            + folder.file(task.number, "log"));
                }
                ending = end.get().ending() == Summary.Ending.COMPLETE
                        ? ending
                        : end.get().ending();
                publish(task, results, end.get().notRun(), events);
            } else if (state.wasStopped() || ++task.pollsGone >= GRACE_POLLS) {
                lost(task, script, events);
            }
        }
    }

    private void show(Task task, String state) {
        if (!state.equals(task.shown)) {
            task.shown = state;
            diagnostics.note("shard " + task.number + " (job " + task.job + "_" + task.number + "): " + state);
        }
    }

    private void lost(Task task, Path script, EventPublisher events) throws IOException {
        if (task.submissions++ < MAX_SUBMISSIONS) {
            Files.deleteIfExists(folder.file(task.number, "results"));
            task.job = slurm.submit(script, Integer.toString(task.number));
            task.pollsGone = 0;
            diagnostics.warning("shard " + task.number + " was lost; resubmitted as job " + task.job);
            return;
        }
        String log = folder.log(task.number).strip();
        diagnostics.error("shard " + task.number + " was lost " + MAX_SUBMISSIONS + " times"
                + (log.isEmpty()
                        ? " and wrote no log; can the nodes see " + folder.path() + "?"
                        : "; its log ends:\n" + log));
        publish(task, Map.of(), 0, events);
    }

    private void publish(Task task, Map<String, Deque<Result>> results, int skipped, EventPublisher events) {
        waiting.remove(task);
        // A shard that found fewer tests than it was given has lost some, and not skipped them.
        boolean accounted = results.values().stream().mapToInt(Deque::size).sum() + skipped >= task.tests.size();
        for (TestCase test : task.tests) {
            Result result = results.getOrDefault(ShardFolder.key(test), new ArrayDeque<>())
                    .poll();
            if (result == null && accounted) {
                notRun.add(test);
                continue;
            } else if (result == null) {
                result = Result.of(
                        Verdict.UNRESOLVED,
                        "Shard " + task.number + " gave no result for this test; see "
                                + folder.file(task.number, "log"));
            }
            events.publish(new Event.TestFinished(
                    test,
                    result.explained(test.file()),
                    events.sinceStart(),
                    result.elapsed().orElse(Duration.ZERO),
                    task.number));
        }
    }
}
