package dev.runline.harness.suite.runtest;

import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The runtest processes of one suite, and their folders. Closing it leaves neither behind. */
final class RuntestPool implements AutoCloseable {
    /** Those that are past the next test may still serve a later one. */
    private static final int MAX_SPARE = 2;

    private final Launch launch;
    private final Processes processes = Processes.start(1);
    private final List<Worker> workers = new CopyOnWriteArrayList<>();
    private final List<WorkerCursor> idle = new ArrayList<>();
    private final AtomicInteger started = new AtomicInteger();
    private @Nullable ScratchFolder scratch;
    private volatile boolean stopped;
    private volatile String triplet = "";

    RuntestPool(Launch launch) {
        this.launch = launch;
    }

    Launch launch() {
        return launch;
    }

    /** What the first worker found the machine to be, so that later ones need not run config.guess. */
    void learn(String buildTriplet) {
        triplet = buildTriplet;
    }

    Worker start() throws IOException {
        var worker =
                new Worker(launch, triplet, processes, folder().resolve(Integer.toString(started.incrementAndGet())));
        workers.add(worker);
        if (stopped) {
            worker.kill();
            throw new InterruptedIOException("interrupted");
        }
        return worker;
    }

    private synchronized Path folder() throws IOException {
        if (scratch == null) {
            Workspace workspace = launch.workspace();
            workspace.create();
            // runtest cannot start in a folder whose name means something to Tcl.
            scratch = workspace.out().toRealPath().toString().matches("[^\\s\"$;\\[\\]{}\\\\]*")
                    ? new ScratchFolder(workspace.out(), "runtest-")
                    : new ScratchFolder(Path.of(System.getProperty("java.io.tmpdir")), "runline-runtest-");
        }
        return scratch.path();
    }

    /** The idle worker that is nearest to the test, if any is not past it. */
    Optional<WorkerCursor> take(Step step, Optional<String> file) throws IOException {
        WorkerCursor surplus;
        synchronized (this) {
            Optional<WorkerCursor> nearest = idle.stream()
                    .filter(cursor -> cursor.nearness(step, file) >= 0)
                    .max(Comparator.comparingInt(cursor -> cursor.nearness(step, file)));
            nearest.ifPresent(idle::remove);
            if (nearest.isPresent() || idle.size() <= MAX_SPARE) {
                return nearest;
            }
            surplus = idle.remove(0);
        }
        surplus.finish();
        return Optional.empty();
    }

    synchronized void giveBack(WorkerCursor cursor) {
        idle.add(cursor);
    }

    /** Lets each idle worker run the suite's clean-up. */
    synchronized void finish() throws IOException {
        var endings = new ArrayList<FutureTask<Boolean>>();
        for (WorkerCursor cursor : idle) {
            endings.add(new FutureTask<>(() -> {
                cursor.finish();
                return true;
            }));
            new Thread(endings.get(endings.size() - 1), "runline-runtest-end").start();
        }
        idle.clear();
        try {
            for (FutureTask<Boolean> ending : endings) {
                ending.get();
            }
        } catch (InterruptedException | ExecutionException e) {
            throw new IOException("cannot end runtest: " + e, e);
        }
    }

    /** Kills every worker, and starts no more. For any thread. */
    void stop() {
        stopped = true;
        workers.forEach(Worker::kill);
    }

    @Override
    public synchronized void close() {
        stop();
        processes.close();
        try {
            if (scratch != null) {
                scratch.close();
            }
        } catch (IOException e) {
            launch.workspace().diagnostics().warning("cannot remove runtest's files: " + Places.describe(e));
        }
    }
}
