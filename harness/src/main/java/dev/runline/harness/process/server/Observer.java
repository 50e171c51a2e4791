package dev.runline.harness.process.server;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A spawner under observer.c, and its log. It serves one test at a time, and starts when a test first needs a process. */
public final class Observer implements Closeable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    final boolean byFunction;

    private final Servers servers;
    private final Path nativeParts;
    private final AccessLog log = AccessLog.open();
    private @Nullable Running running;
    private @Nullable String refusal;
    private boolean used;

    /** The daemon's own server only makes branches: {@code spawner}, and those that keep the fork servers. */
    record Running(Daemon daemon, Server spawner, ObservedForks forks) {}

    Observer(Servers servers, Path nativeParts, boolean byFunction) throws IOException {
        this.byFunction = byFunction;
        this.servers = servers;
        this.nativeParts = nativeParts;
    }

    public AccessLog log() {
        return log;
    }

    /** Why processes cannot be observed here, once one has been wanted. */
    public synchronized Optional<String> refusal() {
        return Optional.ofNullable(refusal);
    }

    /** Empty, with a gap in the log, if the system does not allow it. */
    synchronized Optional<Running> use() throws IOException {
        if (running == null && refusal == null) {
            start();
        }
        if (running == null) {
            log.outside("processes cannot be observed here (" + refusal + ")");
            return Optional.empty();
        }
        used = true;
        return Optional.of(running);
    }

    private void start() throws IOException {
        var command = Command.of(
                nativeParts.resolve("observer"),
                List.of(nativeParts.resolve("spawner").toString(), byFunction ? "functions" : "files"),
                Path.of("/"),
                new Environment(Map.of()));
        var started = new Daemon(servers.spawner(), command, log.file());
        if (started.awaitReady(PATIENCE)) {
            running = new Running(
                    started, started.server().branch(), new ObservedForks(servers.forkServers(), nativeParts));
            return;
        }
        try (started) {
            started.kill();
            started.awaitExit();
            refusal = started.output().isBlank()
                    ? "the observer did not start"
                    : started.output().strip();
        }
    }

    /** To be called before each test. */
    public synchronized void prepare() throws IOException {
        Running now = running;
        if (now != null) {
            now.forks().startWanted(now.daemon().server(), () -> report(now));
        }
    }

    /** Kills what the test has left running, and returns all that it did. */
    public synchronized List<Access> finish() {
        if (!used || running == null) {
            return log.take();
        }
        used = false;
        var accesses = new ArrayList<>(running.forks().takeStartUps());
        accesses.addAll(report(running));
        return accesses;
    }

    private List<Access> report(Running from) {
        from.spawner().report();
        var accesses = new ArrayList<>(log.take());
        if (accesses.isEmpty() || accesses.get(accesses.size() - 1).kind() != Access.Kind.END) {
            accesses.add(Access.outside("the observer could not log all that it did"));
            stop();
            log.take();
        }
        return accesses;
    }

    private void stop() {
        if (running != null) {
            running.forks().abandon();
            running.daemon().kill();
            running.daemon().close();
            running.spawner().close();
            running = null;
        }
    }

    @Override
    public synchronized void close() {
        stop();
        log.close();
    }
}
