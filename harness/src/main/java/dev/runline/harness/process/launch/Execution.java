package dev.runline.harness.process.launch;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.server.Observer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running test's way to start processes. It lets the scheduler stop the test, for its time limit or for Ctrl-C. */
public final class Execution {
    /** How long a test may take to notice that it was stopped before its thread is given up. */
    private static final long PATIENCE_NANOS = 3_000_000_000L;

    /** How long after a test's process the runner may get the same signal. */
    private static final long SIGNAL_LAG_NANOS = 500_000_000;

    /** Work that is stopped by an {@link InterruptedIOException} when its time runs out. */
    @FunctionalInterface
    public interface Work<T> {
        T run(Sandbox sandbox) throws IOException;
    }

    /** Work that may use {@link #within} any number of times. */
    @FunctionalInterface
    public interface ObservedWork<T> {
        T run(AccessLog log) throws IOException;
    }

    /** {@code refusal} is why the system lets no process be observed. */
    public record Observed<T>(T value, List<Access> accesses, Optional<String> refusal) {}

    private final Processes processes;
    private @Nullable Observer observer;
    private @Nullable Sandbox current;
    private Duration limit = Duration.ZERO;
    private long startNanos;
    private long cancelNanos;
    private boolean stopped;

    public Execution(Processes processes) {
        this.processes = processes;
    }

    /**
     * Runs work in a fresh sandbox, and then kills whatever it left running.
     *
     * @param timeLimit zero for none
     * @return empty if the time ran out
     * @throws InterruptedIOException if the whole run was stopped
     */
    public <T> Optional<T> within(Duration timeLimit, Work<T> work) throws IOException {
        try (Sandbox sandbox = observer == null ? processes.newSandbox() : processes.newSandbox(observer)) {
            try {
                enter(sandbox, timeLimit);
                T value = work.run(sandbox);
                // The watchdog may not have looked since the time ran out.
                if (!sandbox.isCancelled() && !isOverdue()) {
                    return Optional.of(value);
                }
            } catch (IOException | RuntimeException e) {
                if (!sandbox.isCancelled()) {
                    throw e;
                }
            } finally {
                leave();
                if (sandbox.wasSignalled()) {
                    awaitStop();
                }
            }
        }
        refuseIfStopped();
        return Optional.empty();
    }

    /** Logs the files that the work's sandboxes use, and if asked the functions that they execute. Needs the native parts. */
    public <T> Observed<T> observe(boolean byFunction, ObservedWork<T> work) throws IOException {
        Observer taken = processes.servers().takeObserver(byFunction);
        observer = taken;
        T value;
        List<Access> accesses;
        try {
            taken.prepare();
            value = work.run(taken.log());
        } finally {
            observer = null;
            accesses = taken.finish();
            processes.servers().returnObserver(taken);
        }
        return new Observed<>(value, accesses, taken.refusal());
    }

    /** Ends the run's fork servers, and returns whether there ever was one. */
    public boolean stopForking(List<String> messages) throws InterruptedIOException {
        return !messages.isEmpty() && processes.stopForking(messages);
    }

    private synchronized boolean isOverdue() {
        return !limit.isZero() && System.nanoTime() - startNanos > limit.toNanos();
    }

    private synchronized void enter(Sandbox sandbox, Duration timeLimit) throws InterruptedIOException {
        refuseIfStopped();
        current = sandbox;
        limit = timeLimit;
        startNanos = System.nanoTime();
    }

    private synchronized void leave() {
        current = null;
    }

    /**
     * Slurm, systemd and CI services stop a job by signalling each of its processes, and may reach the runner last. A
     * command that died of that says nothing about the test, and would even satisfy {@code not --crash} or XFAIL.
     */
    private synchronized void awaitStop() throws InterruptedIOException {
        long deadline = System.nanoTime() + SIGNAL_LAG_NANOS;
        try {
            for (long left = SIGNAL_LAG_NANOS; left > 0 && !stopped; left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
        refuseIfStopped();
    }

    private synchronized void refuseIfStopped() throws InterruptedIOException {
        if (stopped) {
            throw new InterruptedIOException();
        }
    }

    /** Enforces the limit. Returns whether the test ignores having been cancelled. */
    public synchronized boolean watch() {
        if (current != null && isOverdue()) {
            cancel(current);
        }
        return (stopped || (current != null && current.isCancelled()))
                && System.nanoTime() - cancelNanos > PATIENCE_NANOS;
    }

    public synchronized void stop() {
        cancelNanos = stopped ? cancelNanos : System.nanoTime();
        stopped = true;
        notifyAll();
        if (current != null) {
            cancel(current);
        }
    }

    public synchronized boolean isStopped() {
        return stopped;
    }

    private void cancel(Sandbox sandbox) {
        if (!sandbox.isCancelled()) {
            sandbox.cancel();
            cancelNanos = System.nanoTime();
        }
    }
}
