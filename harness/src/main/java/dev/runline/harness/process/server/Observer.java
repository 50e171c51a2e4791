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
    private @Nullable Daemon daemon;
    private @Nullable String refusal;
    private boolean used;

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
    synchronized Optional<Server> spawner() throws IOException {
        if (daemon == null && refusal == null) {
            start();
        }
        if (daemon == null) {
            log.outside("processes cannot be observed here (" + refusal + ")");
            return Optional.empty();
        }
        used = true;
        return Optional.of(daemon.server());
    }

    private void start() throws IOException {
        var command = Command.of(
                nativeParts.resolve("observer"),
                List.of(nativeParts.resolve("spawner").toString(), byFunction ? "functions" : "files"),
                Path.of("/"),
                new Environment(Map.of()));
        var started = new Daemon(servers.spawner(), command, log.file());
        if (started.awaitReady(PATIENCE)) {
            daemon = started;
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

    /** Kills what the test has left running, and returns all that it did. */
    public synchronized List<Access> finish() {
        if (!used || daemon == null) {
            return log.take();
        }
        used = false;
        daemon.server().report();
        var accesses = new ArrayList<>(log.take());
        if (accesses.isEmpty() || accesses.get(accesses.size() - 1).kind() != Access.Kind.END) {
            accesses.add(Access.outside("the observer could not log all that it did"));
            daemon.kill();
            daemon.close();
            daemon = null;
            log.take();
        }
        return accesses;
    }

    @Override
    public synchronized void close() {
        if (daemon != null) {
            daemon.kill();
            daemon.close();
        }
        log.close();
    }
}
