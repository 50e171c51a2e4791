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
    /** The shards' files are looked at on each tick. The controller, which all users share, is asked ever more seldom. */
    private static final Duration TICK = Duration.ofSeconds(1);

    private static final int MAX_TICKS_BETWEEN_POLLS = 30;

    /** Polls for which a task must be gone without results, since they may be slow to appear on a network. */
    private static final int GRACE_POLLS = 3;

    /** Of sbatch after its first, for a shard that was lost. It is tried at each poll. */
    private static final int MAX_REFUSALS = 5;

    /** For which squeue may fail before a shard that shows no progress is given up. */
    private static final int PATIENCE_TICKS = 300;

    private static final class Task {
        final int number;
        final List<TestCase> tests;
        Slurm.Job job;
        TaskState state = TaskState.UNKNOWN;
        String shown = "";
        int submissions = 1;
        int pollsGone;
        int refusals;
        long progress;

        /** Since Slurm last told of it, or it last finished a test. */
        int silentTicks;

        /** It was lost, and sbatch has yet to take it again. */
        boolean needsSubmitting;

        Task(int number, List<TestCase> tests, Slurm.Job job) {
            this.number = number;
            this.tests = tests;
            this.job = job;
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
    private final Duration tick;
    private int ticksBetweenPolls = 1;
    private int ticksSincePoll;

    public SlurmExecutor(List<String> sbatchOptions, Shards shards, Workspace workspace) throws IOException {
        this(sbatchOptions, shards, workspace, TICK);
    }

    SlurmExecutor(List<String> sbatchOptions, Shards shards, Workspace workspace, Duration tick) throws IOException {
        this.tick = tick;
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
        Slurm.Job job = slurm.submit(script, "1-" + shards.parts().size());
        shards.parts().forEach(tests -> waiting.add(new Task(waiting.size() + 1, tests, job)));
        var events = new EventPublisher(plan, listeners);
        try {
            diagnostics.note("submitted Slurm job " + job + " with " + waiting.size() + " shards; their logs are in "
                    + Places.show(folder.path()));
            events.publish(new Event.RunStarted(plan));
            while (!waiting.isEmpty()
                    && !events.isBroken()
                    && !interrupted.await(tick.toNanos(), TimeUnit.NANOSECONDS)) {
                waiting.forEach(this::readProgress);
                if (++ticksSincePoll >= ticksBetweenPolls) {
                    ticksSincePoll = 0;
                    ticksBetweenPolls =
                            Math.min(MAX_TICKS_BETWEEN_POLLS, ticksBetweenPolls + (ticksBetweenPolls + 1) / 2);
                    poll(script, events);
                }
                waiting.forEach(this::show);
            }
        } catch (InterruptedException e) {
            interrupted.countDown();
        } catch (BadInputException e) {
            diagnostics.error(String.valueOf(e.getMessage()));
        } finally {
            jobs().forEach(this::cancel);
        }
        waiting.forEach(task -> notRun.addAll(task.tests));
        return events.finish(notRun, waiting.isEmpty() ? ending : Summary.Ending.INTERRUPTED);
    }

    private Set<Slurm.Job> jobs() {
        return waiting.stream()
                .filter(task -> !task.needsSubmitting)
                .map(task -> task.job)
                .collect(Collectors.toSet());
    }

    private void cancel(Slurm.Job job) {
        slurm.cancel(job).ifPresent(why -> diagnostics.warning("job " + job + " may still be running: " + why));
    }

    private void pollSoon() {
        ticksBetweenPolls = 1;
    }

    private void readProgress(Task task) {
        task.silentTicks++;
        long progress = folder.progress(task.number).orElse(task.progress);
        if (progress != task.progress) {
            task.progress = progress;
            task.silentTicks = 0;
            // The line after the last test's is the end.
            if (progress > task.tests.size()) {
                pollSoon();
            }
        }
    }

    private void poll(Path script, EventPublisher events) {
        var states = new HashMap<Slurm.Job, Optional<Map<Integer, TaskState>>>();
        jobs().forEach(job -> states.put(job, slurm.states(job)));
        for (Task task : List.copyOf(waiting)) {
            if (task.needsSubmitting) {
                resubmit(task, script, events);
                continue;
            }
            Optional<TaskState> told = states.getOrDefault(task.job, Optional.empty())
                    .map(ofJob -> ofJob.getOrDefault(task.number, TaskState.FORGOTTEN));
            task.state = told.orElse(TaskState.UNKNOWN);
            task.silentTicks = told.isPresent() ? 0 : task.silentTicks;
            if (task.state.hasEnded()) {
                if (task.state.wasStopped() || (!collect(task, events) && isGoneForGood(task))) {
                    lost(task, script, events);
                }
            } else if (task.silentTicks <= PATIENCE_TICKS) {
                task.pollsGone = 0;
            } else if (!collect(task, events)) {
                cancel(task.job.task(task.number));
                giveUp(task, "shows no progress, and Slurm's controller has stopped answering squeue", events);
            }
        }
    }

    private boolean isGoneForGood(Task task) {
        pollSoon();
        return ++task.pollsGone >= GRACE_POLLS;
    }

    /**
     * Publishes the shard's results if they are whole. Not for a task that Slurm stopped: it signals every process, so even
     * finished results may hold a killed test.
     */
    private boolean collect(Task task, EventPublisher events) {
        var results = new HashMap<String, Deque<Result>>();
        Optional<ShardResults.End> end;
        try {
            end = folder.read(task.number, results);
        } catch (IOException | IllegalArgumentException e) {
            diagnostics.warning("cannot read the results of shard " + task.number + ": " + e.getMessage());
            return false;
        }
        if (end.isPresent()) {
            if (end.get().hadErrors()) {
                diagnostics.error(
                        "shard " + task.number + " met errors in its suites; see " + folder.file(task.number, "log"));
            }
            ending = end.get().ending() == Summary.Ending.COMPLETE
                    ? ending
                    : end.get().ending();
            publish(task, results, end.get().notRun(), events);
        }
        return end.isPresent();
    }

    private void show(Task task) {
        String state =
                task.state + ", " + Math.min(task.progress, task.tests.size()) + " of " + task.tests.size() + " done";
        if (!task.state.hasEnded() && !state.equals(task.shown)) {
            task.shown = state;
            diagnostics.note("shard " + task.number + " (job " + task.job.task(task.number) + "): " + state);
        }
    }

    private void lost(Task task, Path script, EventPublisher events) {
        if (task.state.equals(TaskState.FORGOTTEN)) {
            // If squeue was wrong, two copies would write one file. If it was right, this fails and does no harm.
            slurm.cancel(task.job.task(task.number));
        }
        if (task.submissions++ < MAX_SUBMISSIONS) {
            resubmit(task, script, events);
        } else {
            giveUp(task, "was lost " + MAX_SUBMISSIONS + " times" + endOfLog(task), events);
        }
    }

    private void resubmit(Task task, Path script, EventPublisher events) {
        try {
            Files.deleteIfExists(folder.file(task.number, "results"));
            task.job = slurm.submit(script, Integer.toString(task.number));
            task.needsSubmitting = false;
            task.progress = 0;
            task.pollsGone = 0;
            task.silentTicks = 0;
            pollSoon();
            diagnostics.warning("shard " + task.number + " was lost; resubmitted as job " + task.job);
        } catch (IOException | BadInputException e) {
            if (!task.needsSubmitting) {
                task.needsSubmitting = true;
                diagnostics.warning(
                        "shard " + task.number + " was lost, and waits to be submitted again: " + e.getMessage());
            } else if (++task.refusals >= MAX_REFUSALS) {
                giveUp(task, "was lost, and cannot be submitted again: " + e.getMessage(), events);
            }
        }
    }

    private String endOfLog(Task task) {
        String log;
        try {
            log = folder.log(task.number).strip();
        } catch (IOException e) {
            return "; " + Places.describe(e);
        }
        return log.isEmpty()
                ? " and wrote no log; can the nodes see " + folder.path() + "?"
                : "; its log ends:\n" + log;
    }

    private void giveUp(Task task, String why, EventPublisher events) {
        diagnostics.error("shard " + task.number + " " + why);
        publish(task, Map.of(), 0, events);
    }

    private void publish(Task task, Map<String, Deque<Result>> results, int skipped, EventPublisher events) {
        waiting.remove(task);
        // Only as many tests as the shard says it left were skipped. If more lack a result, it has lost some.
        List<Optional<Result>> found = task.tests.stream()
                .map(test ->
                        Optional.ofNullable(results.get(ShardFolder.key(test))).map(Deque::poll))
                .toList();
        boolean accounted = found.stream().filter(Optional::isEmpty).count() <= skipped;
        for (int i = 0; i < found.size(); i++) {
            TestCase test = task.tests.get(i);
            Result result = found.get(i).orElse(null);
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
