package dev.runline.harness.process;

import dev.runline.harness.text.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The helper processes that the tests of a run share. None starts before a test needs it. */
final class Servers implements Closeable {
    private final Path nativeParts;
    private final Deque<Lane> lanes = new ArrayDeque<>();
    private final ForkServers forkServers;
    private final WorkerPool workers;
    private @Nullable Server spawner;
    private int spawnerId;

    Servers(Path nativeParts, int jobs) {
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

    ForkServers forkServers() {
        return forkServers;
    }

    WorkerPool workers() {
        return workers;
    }

    synchronized Lane takeLane() {
        return lanes.isEmpty() ? new Lane() : lanes.pop();
    }

    synchronized void returnLane(Lane lane) {
        lanes.push(lane);
    }

    /** Returns when no process of the run is left. */
    @Override
    public void close() {
        workers.close();
        forkServers.close();
        synchronized (this) {
            while (!lanes.isEmpty()) {
                lanes.pop().close();
            }
            if (spawner != null) {
                spawner.close();
                Posix.await(spawnerId);
                spawner = null;
            }
        }
    }
}
