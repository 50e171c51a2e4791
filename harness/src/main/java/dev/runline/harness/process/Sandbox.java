package dev.runline.harness.process;

import dev.runline.harness.support.result.Exit;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;

/**
 * Everything that one test runs, processes and threads, so that it can all be ended at once. The methods that run a
 * command return when it has ended, and throw {@link InterruptedIOException} once the sandbox is cancelled.
 */
public final class Sandbox implements AutoCloseable {
    /** For the threads that run tests: java.util.regex recurses on its input. */
    public static final long STACK_BYTES = 64 << 20;

    private interface Start {
        Exit run() throws IOException;
    }

    private final Launcher launcher;
    private final ExecutorService pool;
    private final AccessLog accesses;
    private final List<Thread> threads = new ArrayList<>(2);
    private volatile boolean cancelled;
    private volatile boolean signalled;

    public Sandbox(Launcher launcher, ExecutorService pool) {
        this(launcher, pool, AccessLog.NONE);
    }

    public Sandbox(Launcher launcher, ExecutorService pool, AccessLog accesses) {
        this.accesses = accesses;
        this.launcher = launcher;
        this.pool = pool;
        threads.add(Thread.currentThread());
    }

    /** For a loop in the runner that may run long. */
    public static void checkInterrupt() throws InterruptedIOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
    }

    /** Where the runner notes the files that it uses for the test, other than by {@link #open}. */
    public AccessLog accesses() {
        return accesses;
    }

    public Channel open(Path file, Channel.Mode mode) throws IOException {
        return launcher.open(file, mode);
    }

    public Pipe pipe() throws IOException {
        return launcher.pipe();
    }

    /** As a fresh process. */
    public Exit spawn(Command command, Stdio stdio) throws IOException {
        return unlessCancelled(() -> launcher.spawn(command, stdio));
    }

    /** As a copy of a fork server, or a fresh process where the tool is not fit for that. */
    public Exit fork(Command command, Stdio stdio) throws IOException {
        return unlessCancelled(() -> launcher.fork(command, stdio));
    }

    /** In a warm worker, or as the command's executable where there are no workers. */
    public Exit host(HostedTool tool, Command command, Stdio stdio) throws IOException {
        return unlessCancelled(() -> launcher.host(tool, command, stdio));
    }

    /** Runs a task on another thread, which cancelling interrupts. The caller must {@link #await} it. */
    public <T> CompletableFuture<T> inBackground(Callable<T> task) {
        var result = new CompletableFuture<T>();
        pool.execute(() -> {
            enter();
            try {
                result.complete(task.call());
            } catch (Throwable e) {
                result.completeExceptionally(e);
            } finally {
                leave();
            }
        });
        return result;
    }

    /** Waits for a background task even when cancelled, since it may be using descriptors that the caller closes. */
    public static <T> T await(CompletableFuture<T> task) throws IOException {
        try {
            return task.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    /** Kills every process and interrupts every thread of the test. May be called from any thread. */
    public void cancel() {
        synchronized (this) {
            cancelled = true;
            for (Thread thread : threads) {
                thread.interrupt();
            }
        }
        launcher.cancel();
    }

    /** Kills the processes that ended commands have left behind, and returns whether there were any. */
    public boolean killLeftovers() {
        return launcher.killLeftovers();
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** Whether a command, or what started it, may have been told to stop by someone else. */
    public boolean wasSignalled() {
        return signalled && !cancelled;
    }

    /** Kills what the test left running. */
    @Override
    public void close() {
        leave();
        launcher.close();
    }

    private Exit unlessCancelled(Start start) throws IOException {
        Exit exit;
        try {
            exit = start.run();
        } catch (StartException | InterruptedIOException e) {
            throw e;
        } catch (IOException helperWasKilled) {
            signalled = true;
            throw helperWasKilled;
        }
        if (exit.wasToldToStop()) {
            signalled = true;
        }
        if (cancelled) {
            throw new InterruptedIOException();
        }
        return exit;
    }

    private synchronized void enter() {
        threads.add(Thread.currentThread());
        if (cancelled) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void leave() {
        threads.remove(Thread.currentThread());
        if (cancelled) {
            Thread.interrupted();
        }
    }
}
