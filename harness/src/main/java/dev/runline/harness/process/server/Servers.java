package dev.runline.harness.process.server;

import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.Posix;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The helper processes that the tests of a run share. None starts before a test needs it. */
public final class Servers implements Closeable {
    private final Path nativeParts;
    private final Deque<ServerBranches> idle = new ArrayDeque<>();
    private final List<Observer> observers = new CopyOnWriteArrayList<>();
    private final Deque<Observer> idleObservers = new ArrayDeque<>();
    private final ForkServers forkServers;
    private final WorkerPool workers;
    private @Nullable Server spawner;
    private int spawnerId;

    public Servers(Path nativeParts, int jobs) {
        this.nativeParts = nativeParts;
        this.forkServers = new ForkServers(this, nativeParts.resolve("libforkserver.so"));
        this.workers = new WorkerPool(this, jobs);
    }

    synchronized Server spawner() throws IOException {
        if (spawner == null) {
            var sockets = Descriptor.sockets(true);
            try (Descriptor theirs = sockets.theirs()) {
                spawnerId = Posix.check(Posix.spawn(Utf8.encode(nativeParts + "/spawner"), theirs.number()));
            }
            spawner = new Server(sockets.ours());
        }
        return spawner;
    }

    public ForkServers forkServers() {
        return forkServers;
    }

    public void startWorker(Jvm jvm, Environment environment) throws IOException {
        workers.startEarly(jvm, environment);
    }

    WorkerPool workers() {
        return workers;
    }

    synchronized ServerBranches takeBranches() {
        return idle.isEmpty() ? new ServerBranches() : idle.pop();
    }

    synchronized void returnBranches(ServerBranches branches) {
        idle.push(branches);
    }

    public synchronized Observer takeObserver(boolean byFunction) throws IOException {
        for (Observer idleOne : idleObservers) {
            if (idleOne.byFunction == byFunction) {
                idleObservers.remove(idleOne);
                return idleOne;
            }
        }
        var observer = new Observer(this, nativeParts, byFunction);
        observers.add(observer);
        return observer;
    }

    public synchronized void returnObserver(Observer observer) {
        idleObservers.push(observer);
    }

    /** Returns when no process of the run is left. */
    @Override
    public void close() {
        workers.close();
        forkServers.close();
        for (Observer observer : observers) {
            observer.close();
        }
        synchronized (this) {
            while (!idle.isEmpty()) {
                idle.pop().close();
            }
            if (spawner != null) {
                spawner.close();
                Posix.await(spawnerId);
                spawner = null;
            }
        }
    }
}
