package dev.runline.harness.process.server;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.support.result.Exit;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Warm JVMs that run hosted tools, one command at a time. An error discards a worker; a failure keeps it. */
final class WorkerPool implements Closeable {
    // By name, since the worker's package depends on this one.
    private static final String WORKER_MAIN = "dev.runline.harness.process.worker.WorkerMain";

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** The processor time that a worker takes to start and warm up, roughly. */
    private static final long START_NANOS = 500_000_000;

    /** About what the runner itself spends on a test, and so a wait that leaves no processor idle. */
    private static final long HARMLESS_NANOS = 8_000_000;

    /** By then the runner's code is compiled, and it needs less of the processors. */
    private static final int SHORT_RUN_COMMANDS = 400;

    private static final long POLL_MILLIS = 10;

    /** Hands a worker to a test, which kills it at its end, with all that it started, unless it has been released. */
    interface Watch {
        void taken(Daemon worker) throws IOException;

        /** Returns false if the worker may have been killed. */
        boolean release(Daemon worker);
    }

    /** Workers that can run each other's commands, and how much they are in demand. */
    private static final class Kind {
        final String state;
        final Jvm jvm;
        final Environment environment;
        int busy;
        int crowded;
        long waitedNanos;

        Kind(String state, Jvm jvm, Environment environment) {
            this.state = state;
            this.jvm = jvm;
            this.environment = environment;
        }

        // Not a record's equals, whose first call takes longer than a test.
        @SuppressWarnings("ReferenceEquality")
        boolean is(String otherState, Jvm otherJvm, Environment otherEnvironment) {
            return state.equals(otherState)
                    && environment.equals(otherEnvironment)
                    && (jvm == otherJvm
                            || (jvm.options().equals(otherJvm.options())
                                    && jvm.classPath().equals(otherJvm.classPath())));
        }
    }

    private static final class Worker {
        final Kind kind;
        final Daemon daemon;
        boolean ready;

        /** Started for no command, and so no loss if it does not start. */
        boolean early;

        Worker(Kind kind, Daemon daemon) {
            this.kind = kind;
            this.daemon = daemon;
        }
    }

    private final List<Kind> kinds = new ArrayList<>();
    private final Servers servers;
    private final int maxIdle;
    private final int processors = Runtime.getRuntime().availableProcessors();

    /** The most recently used comes first. */
    private final Deque<Worker> idle = new ArrayDeque<>();

    WorkerPool(Servers servers, int jobs) {
        this.servers = servers;
        this.maxIdle = 2 * jobs + 4;
    }

    Exit run(HostedTool tool, Command command, Stdio stdio, Watch watch) throws IOException {
        while (true) {
            Worker worker = take(tool, command);
            boolean reusable = false;
            try {
                try {
                    watch.taken(worker.daemon);
                } catch (IOException cancelled) {
                    worker.daemon.close();
                    throw cancelled;
                }
                Optional<PendingCommand> call = send(worker, tool, command, stdio);
                if (call.isEmpty()) {
                    continue;
                }
                Optional<Protocol.Reply> reply;
                try (PendingCommand sent = call.get()) {
                    reply = sent.await();
                }
                if (reply.isEmpty()) {
                    // System.exit, a crash, or state that must not reach another command: the worker's end is the
                    // command's.
                    return worker.daemon.awaitExit().orElseThrow(() -> new IOException("lost a worker JVM"));
                }
                if (reply.get().error() != 0) {
                    throw new IOException("cannot load the hosted tool '" + tool.locator() + "'");
                }
                reusable = true;
                return reply.get().exit();
            } finally {
                release(worker, reusable && watch.release(worker.daemon));
            }
        }
    }

    /** Empty if the worker died while it was idle. */
    private static Optional<PendingCommand> send(Worker worker, HostedTool tool, Command command, Stdio stdio)
            throws IOException {
        boolean fresh = !worker.ready;
        // A JVM that does not start must not pass for a tool that fails.
        if (fresh && !worker.daemon.awaitReady(PATIENCE)) {
            worker.daemon.kill();
            worker.daemon.awaitExit();
            if (worker.early) {
                return Optional.empty();
            }
            throw new IOException(
                    "the worker JVM for '" + tool.locator() + "' did not start: " + worker.daemon.output());
        }
        worker.ready = true;
        try {
            return Optional.of(worker.daemon.server().start(tool.locator(), command, stdio));
        } catch (SystemCallException e) {
            if (fresh || !e.isBrokenPipe()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private Worker take(HostedTool tool, Command command) throws IOException {
        String state = tool.placement().stateKey(command.arguments()).orElseThrow();
        Kind kind = kind(state, tool.jvm(), command.environment().shared());
        Worker warm = awaitIdle(kind);
        return warm != null ? warm : start(kind, command.directory(), List.of());
    }

    void startEarly(Jvm jvm, Environment environment) throws IOException {
        Kind kind = kind("", jvm, environment.shared());
        synchronized (this) {
            if (kind.busy > 0 || !idle.isEmpty()) {
                return;
            }
            kind.busy++;
        }
        Worker worker = start(kind, Path.of("/"), List.of(HostedTool.ANY_FOLDER));
        worker.early = true;
        release(worker, true);
    }

    /** The caller has counted it as busy. */
    private Worker start(Kind kind, Path directory, List<String> arguments) throws IOException {
        var words = new ArrayList<>(kind.jvm.words(WORKER_MAIN));
        words.addAll(arguments);
        var jvm = new Command(Path.of(words.get(0)), words, directory, Jvm.inUtf8Locale(kind.environment), Limits.NONE);
        try {
            return new Worker(kind, new Daemon(servers.spawner(), jvm));
        } catch (IOException e) {
            noLongerBusy(kind);
            throw e;
        }
    }

    private synchronized Kind kind(String state, Jvm jvm, Environment environment) {
        for (Kind kind : kinds) {
            if (kind.is(state, jvm, environment)) {
                return kind;
            }
        }
        kinds.add(new Kind(state, jvm, environment));
        return kinds.get(kinds.size() - 1);
    }

    /**
     * Null if the caller should start a worker. While all are busy, commands wait until their waiting has cost as much
     * as starting one more: a short run then pays for one JVM, and a long one soon has all that it can use. Once
     * workers have half of the processors, a runner that is still warming up needs the rest, and short waits cost nothing.
     */
    private synchronized @Nullable Worker awaitIdle(Kind kind) throws InterruptedIOException {
        Worker worker;
        long free = 2 * kind.busy >= processors && ++kind.crowded < SHORT_RUN_COMMANDS ? HARMLESS_NANOS : 0;
        while ((worker = takeIdle(kind)) == null && kind.busy > 0 && kind.waitedNanos < START_NANOS) {
            long start = System.nanoTime();
            try {
                wait(POLL_MILLIS);
            } catch (InterruptedException e) {
                throw new InterruptedIOException();
            }
            long waited = System.nanoTime() - start;
            kind.waitedNanos += Math.max(0, waited - free);
            free = Math.max(0, free - waited);
        }
        if (worker == null) {
            kind.waitedNanos = Math.max(0, kind.waitedNanos - START_NANOS);
        }
        kind.busy++;
        return worker;
    }

    private @Nullable Worker takeIdle(Kind kind) {
        for (Iterator<Worker> candidates = idle.iterator(); candidates.hasNext(); ) {
            Worker worker = candidates.next();
            if (worker.kind.equals(kind)) {
                candidates.remove();
                return worker;
            }
        }
        return null;
    }

    private synchronized void noLongerBusy(Kind kind) {
        kind.busy--;
        notifyAll();
    }

    private synchronized void release(Worker worker, boolean reusable) {
        noLongerBusy(worker.kind);
        if (reusable) {
            idle.addFirst(worker);
        }
        if (idle.size() > maxIdle) {
            idle.removeLast().daemon.close();
        }
    }

    @Override
    public synchronized void close() {
        while (!idle.isEmpty()) {
            idle.pop().daemon.close();
        }
    }
}
