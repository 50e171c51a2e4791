package dev.runline.harness.run;

import dev.runline.harness.process.Processes;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs a plan on parallel workers and publishes its events. The calling thread is the watchdog. */
public final class Scheduler {
    private static final long TICK_NANOS = 25_000_000;

    private final Plan plan;
    private final Processes processes;
    private final Broadcast broadcast;
    private final TestQueue queue;
    private final List<Worker> workers = new ArrayList<>();
    private volatile Summary.Ending ending = Summary.Ending.COMPLETE;
    private int failures;

    public Scheduler(Plan plan, Processes processes, List<Listener> listeners) {
        this.plan = plan;
        this.processes = processes;
        this.broadcast = new Broadcast(plan, listeners);
        this.queue = new TestQueue(plan.tests());
    }

    /** Kills the running tests and skips the rest; {@link #run} then ends in the usual way. For any thread. */
    public void interrupt() {
        ending = Summary.Ending.INTERRUPTED;
    }

    public Summary run() throws IOException {
        synchronized (this) {
            publish(new Event.RunStarted(plan));
            for (int number = 1; number <= plan.workers(); number++) {
                startWorker(number);
            }
        }
        for (List<Worker> busy = awaitTick(); !busy.isEmpty(); busy = awaitTick()) {
            if (!plan.maxTime().isZero() && broadcast.sinceStart().compareTo(plan.maxTime()) > 0) {
                end(Summary.Ending.MAX_TIME);
            }
            for (Worker worker : busy) {
                watch(worker);
            }
        }
        return finish();
    }

    private synchronized List<Worker> awaitTick() {
        try {
            long tick = System.nanoTime() + TICK_NANOS;
            for (long left = TICK_NANOS; left > 0 && !workers.isEmpty(); left = tick - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            interrupt();
        }
        return new ArrayList<>(workers);
    }

    // Outside the lock, since killing takes time and the other workers should go on.
    private void watch(Worker worker) {
        if (ending != Summary.Ending.COMPLETE) {
            worker.execution.stop();
        }
        if (worker.execution.watch()) {
            synchronized (this) {
                worker.report(
                        worker.execution.isStopped()
                                ? Result.of(Verdict.SKIPPED, "")
                                : Result.of(
                                        Verdict.TIMEOUT,
                                        "Reached the time limit in a built-in command or a redirection that blocks."));
                if (workers.remove(worker)) {
                    worker.execution.stop();
                    startWorker(worker.number);
                }
            }
        }
    }

    private synchronized Summary finish() throws IOException {
        return broadcast.finish(queue.remaining(), ending);
    }

    private void startWorker(int number) {
        var worker = new Worker(number);
        workers.add(worker);
        var thread = new Thread(null, worker, "runline-" + number, Sandbox.STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized void end(Summary.Ending why) {
        ending = ending == Summary.Ending.COMPLETE ? why : ending;
    }

    private void publish(Event event) {
        broadcast.publish(event);
        if (broadcast.isBroken()) {
            interrupt();
        }
    }

    private final class Worker implements Runnable {
        final int number;
        final Execution execution = new Execution(processes);
        private @Nullable TestCase current;
        private Duration start = Duration.ZERO;

        Worker(int number) {
            this.number = number;
        }

        @Override
        public void run() {
            try {
                for (TestCase test = next(); test != null; test = next()) {
                    report(attempt(test));
                }
            } finally {
                synchronized (Scheduler.this) {
                    // Only an error that nothing caught leaves a test without its result.
                    report(Result.unresolved("runline's worker thread died"));
                    workers.remove(this);
                    Scheduler.this.notifyAll();
                }
            }
        }

        private @Nullable TestCase next() {
            synchronized (Scheduler.this) {
                TestCase test = ending == Summary.Ending.COMPLETE && workers.contains(this) ? queue.take() : null;
                if (test != null) {
                    current = test;
                    start = broadcast.sinceStart();
                    publish(new Event.TestStarted(test));
                }
                return test;
            }
        }

        private Result attempt(TestCase test) {
            try {
                return test.run(execution);
            } catch (BadInputException e) {
                return Result.unresolved(String.valueOf(e.getMessage()));
            } catch (IOException e) {
                return execution.isStopped()
                        ? Result.of(Verdict.SKIPPED, "")
                        : Result.unresolved(Places.show(test.file()) + ": " + Places.describe(e));
            } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
                var trace = new StringWriter();
                e.printStackTrace(new PrintWriter(trace));
                return Result.of(Verdict.UNRESOLVED, trace.toString())
                        .withNotes(List.of(Places.show(test.file()) + ": runline failed on this test: " + e));
            }
        }

        /** Does nothing if the watchdog has already reported for this worker. */
        void report(Result result) {
            synchronized (Scheduler.this) {
                TestCase test = current;
                if (test == null) {
                    return;
                }
                current = null;
                queue.finished(test);
                // What was still running does not count: the limit is exact, and a signal may have hit the test too.
                boolean late = ending == Summary.Ending.MAX_FAILURES || ending == Summary.Ending.INTERRUPTED;
                Result counted = late ? Result.of(Verdict.SKIPPED, "") : result;
                publish(new Event.TestFinished(
                        test, counted, start, broadcast.sinceStart().minus(start), number));
                if (counted.verdict().isFailure() && ++failures == plan.maxFailures()) {
                    end(Summary.Ending.MAX_FAILURES);
                }
            }
        }
    }
}
