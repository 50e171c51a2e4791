package dev.runline.cli.slurm;

import dev.runline.harness.discovery.Shards;
import dev.runline.harness.run.Broadcast;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Summary;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.suite.Diagnostics;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.Utf8;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.Shard;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Submits shards, watches them, submits a lost one again, and publishes their results as the events of one run. */
public final class ArrayRun {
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
    private final ShardFolder folder;
    private final Diagnostics diagnostics;
    private final List<Task> waiting = new ArrayList<>();
    private final List<TestCase> notRun = new ArrayList<>();
    private final CountDownLatch interrupted = new CountDownLatch(1);
    private Summary.Ending ending = Summary.Ending.COMPLETE;
    private int silentPolls;

    public ArrayRun(Slurm slurm, ShardFolder folder, Diagnostics diagnostics) {
        this.slurm = slurm;
        this.folder = folder;
        this.diagnostics = diagnostics;
    }

    /** Cancels the jobs; {@link #run} then ends with the results so far. For any thread. */
    public void interrupt() {
        interrupted.countDown();
    }

    /** {@code words} are the command line that each shard repeats. */
    public Summary run(Plan plan, Shards shards, List<String> words, List<Listener> listeners) throws IOException {
        Path script = folder.prepare(shards, words);
        shards.parts().forEach(tests -> waiting.add(new Task(waiting.size() + 1, tests)));
        String job = slurm.submit(script, "1-" + waiting.size());
        waiting.forEach(task -> task.job = job);
        var broadcast = new Broadcast(plan, listeners);
        try {
            diagnostics.note("submitted Slurm job " + job + " with " + waiting.size() + " shards; their logs are in "
                    + Places.show(folder.path()));
            broadcast.publish(new Event.RunStarted(plan));
            while (!waiting.isEmpty()
                    && !broadcast.isBroken()
                    && !interrupted.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                poll(script, broadcast);
            }
        } catch (InterruptedException e) {
            interrupt();
        } catch (IOException | BadInputException e) {
            diagnostics.error(String.valueOf(e.getMessage()));
        } finally {
            slurm.cancel(jobs());
        }
        waiting.forEach(task -> notRun.addAll(task.tests));
        return broadcast.finish(notRun, waiting.isEmpty() ? ending : Summary.Ending.INTERRUPTED);
    }

    private Set<String> jobs() {
        return waiting.stream().map(task -> task.job).collect(Collectors.toSet());
    }

    private void poll(Path script, Broadcast broadcast) throws IOException {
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
            Optional<ResultFile> results = state.wasStopped() ? Optional.empty() : folder.finished(task.number);
            if (results.isPresent()) {
                if (Shard.gap(results.get()).isPresent()) {
                    diagnostics.error("shard " + task.number + " met errors in its suites; see "
                            + folder.file(task.number, "log"));
                }
                publish(task, results.get(), broadcast);
            } else if (state.wasStopped() || ++task.pollsGone >= GRACE_POLLS) {
                lost(task, script, broadcast);
            }
        }
    }

    private void show(Task task, String state) {
        if (!state.equals(task.shown)) {
            task.shown = state;
            diagnostics.note("shard " + task.number + " (job " + task.job + "_" + task.number + "): " + state);
        }
    }

    private void lost(Task task, Path script, Broadcast broadcast) throws IOException {
        if (task.submissions++ < MAX_SUBMISSIONS) {
            Files.deleteIfExists(folder.file(task.number, "json"));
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
        publish(task, new ResultFile(List.of(), Duration.ZERO, Map.of()), broadcast);
    }

    private void publish(Task task, ResultFile results, Broadcast broadcast) {
        waiting.remove(task);
        var byName = new HashMap<String, Deque<TestRecord>>();
        results.tests()
                .forEach(test -> byName.computeIfAbsent(test.name().toString(), key -> new ArrayDeque<>())
                        .add(test));
        String how = results.facts().getOrDefault("ending", "");
        if (how.startsWith("max_")) {
            ending = Summary.Ending.valueOf(how.toUpperCase(Locale.ROOT));
        }
        // The JSON leaves out what was skipped or excluded, so the shard says how many of those there were.
        int unlisted = Integer.parseInt(results.facts().getOrDefault("not_run", "0"));
        boolean accounted = results.tests().size() + unlisted >= task.tests.size();
        for (TestCase test : task.tests) {
            TestRecord record = byName.getOrDefault(Utf8.printable(test.name().toString()), new ArrayDeque<>())
                    .poll();
            if (record != null) {
                broadcast.publish(new Event.TestFinished(
                        test, ShardFolder.result(record), broadcast.sinceStart(), record.elapsed(), task.number));
            } else if (accounted) {
                notRun.add(test);
            } else {
                Result missing = Result.of(
                        Verdict.UNRESOLVED,
                        "Shard " + task.number + " gave no result for this test; see "
                                + folder.file(task.number, "log"));
                broadcast.publish(
                        new Event.TestFinished(test, missing, broadcast.sinceStart(), Duration.ZERO, task.number));
            }
        }
    }
}
