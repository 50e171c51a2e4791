package dev.runline.harness.run;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan on parallel workers and publishes its events. The calling thread is the watchdog. It never takes the lock
 * under which listeners are called, so that time limits hold while one of them blocks.
 */
public final class Scheduler {
    private static final long TICK_NANOS = 25_000_000;

    private final Plan plan;
    private final Processes processes;
    private final TestRunner runner;
    private final EventPublisher events;
    private final TestQueue queue;
    private final Set<Worker> workers = new CopyOnWriteArraySet<>();
    private final AtomicReference<Summary.Ending> ending = new AtomicReference<>(Summary.Ending.COMPLETE);
    private volatile @Nullable Thread watchdog;
    private int failures;

    public Scheduler(Plan plan, Processes processes, List<Listener> listeners) {
        this(plan, processes, listeners, TestRunner.PLAIN);
    }

    public Scheduler(Plan plan, Processes processes, List<Listener> listeners, TestRunner runner) {
        this.runner = runner;
        this.plan = plan;
        this.processes = processes;
        this.events = new EventPublisher(plan, listeners);
        this.queue = new TestQueue(plan.tests());
    }

    /** Kills the running tests and skips the rest; {@link #run} then ends in the usual way. For any thread. */
    public void interrupt() {
        ending.set(Summary.Ending.INTERRUPTED);
    }

    public Summary run() throws IOException {
        watchdog = Thread.currentThread();
        synchronized (this) {
            publish(new Event.RunStarted(plan));
            for (int number = 1; number <= plan.workers(); number++) {
                start(new Worker(number, null));
            }
        }
        while (!workers.isEmpty()) {
            LockSupport.parkNanos(TICK_NANOS);
            if (Thread.interrupted()) {
                interrupt();
            }
            if (!plan.maxTime().isZero() && events.sinceStart().compareTo(plan.maxTime()) > 0) {
                end(Summary.Ending.MAX_TIME);
            }
            for (Worker worker : workers) {
                watch(worker);
            }
        }
        synchronized (this) {
            return events.finish(queue.remaining(), ending());
        }
    }

    private void watch(Worker worker) {
        if (ending() != Summary.Ending.COMPLETE) {
            worker.execution.stop();
        }
        if (worker.execution.watch() && worker.busy.compareAndSet(true, false)) {
            start(new Worker(worker.number, worker));
            workers.remove(worker);
        }
    }

    private void start(Worker worker) {
        workers.add(worker);
        var thread = new Thread(null, worker, "runline-" + worker.number, Sandbox.STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
    }

    private Summary.Ending ending() {
        return requireNonNull(ending.get());
    }

    private void end(Summary.Ending why) {
        ending.compareAndSet(Summary.Ending.COMPLETE, why);
    }

    private void publish(Event event) {
        events.publish(event);
        if (events.isBroken()) {
            interrupt();
        }
    }

    private final class Worker implements Runnable {
        final int number;
        final Execution execution = new Execution(processes);

        /** Whoever turns this off reports the current test: the worker itself, or the one that replaces it. */
        final AtomicBoolean busy = new AtomicBoolean();

        private final @Nullable Worker abandoned;
        private @Nullable TestCase current;
        private Duration start = Duration.ZERO;

        /** {@code abandoned} is a worker whose test ignores having been stopped. */
        Worker(int number, @Nullable Worker abandoned) {
            this.number = number;
            this.abandoned = abandoned;
        }

        @Override
        public void run() {
            try {
                if (abandoned != null) {
                    boolean skipped = abandoned.execution.isStopped();
                    abandoned.execution.stop();
                    abandoned.report(
                            skipped
                                    ? Result.of(Verdict.SKIPPED, "")
                                    : Result.of(
                                            Verdict.TIMEOUT,
                                            "Reached the time limit in a built-in command or a redirection that blocks."));
                }
                for (TestCase test = next(); test != null; test = next()) {
                    Result result = attempt(test);
                    if (!busy.compareAndSet(true, false)) {
                        return;
                    }
                    report(result);
                }
            } finally {
                // Only an error that nothing caught leaves a test without its result.
                if (busy.compareAndSet(true, false)) {
                    report(Result.unresolved("runline's worker thread died"));
                    workers.remove(this);
                } else if (current == null) {
                    workers.remove(this);
                }
                LockSupport.unpark(watchdog);
            }
        }

        private @Nullable TestCase next() {
            synchronized (Scheduler.this) {
                TestCase test = ending() == Summary.Ending.COMPLETE ? queue.take() : null;
                if (test != null) {
                    current = test;
                    publish(new Event.TestStarted(test));
                    start = events.sinceStart();
                    busy.set(true);
                }
                return test;
            }
        }

        private Result attempt(TestCase test) {
            try {
                return runner.run(test, execution);
            } catch (BadInputException e) {
                return Result.unresolved(String.valueOf(e.getMessage()))
                        .with(Failure.of(test.file(), e.line().orElse(0), e.reason()));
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

        private void report(Result result) {
            // Before the lock, since waiting for a listener is no part of the test's time.
            Duration elapsed = result.elapsed().orElse(events.sinceStart().minus(start));
            synchronized (Scheduler.this) {
                TestCase test = requireNonNull(current);
                current = null;
                queue.finished(test);
                // What was still running does not count: the limit is exact, and a signal may have hit the test too.
                boolean late = ending() == Summary.Ending.MAX_FAILURES || ending() == Summary.Ending.INTERRUPTED;
                Result counted = late ? Result.of(Verdict.SKIPPED, "") : result.explained(test.file());
                publish(new Event.TestFinished(test, counted, start, elapsed, number));
                if (counted.verdict().isFailure() && ++failures == plan.maxFailures()) {
                    end(Summary.Ending.MAX_FAILURES);
                }
            }
        }
    }
}
