package dev.runline.harness.suite.lit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The workers of a run. One is forked whenever a test finds none idle, so there are as many as tests run at once. */
final class PythonWorkers implements Closeable {
    private final PythonBridge bridge;
    private final Deque<PythonWorker> idle = new ConcurrentLinkedDeque<>();
    private final Set<String> transcriptReaders = ConcurrentHashMap.newKeySet();

    PythonWorkers(PythonBridge bridge) {
        this.bridge = bridge;
    }

    PythonWorker take() throws IOException {
        PythonWorker worker = idle.poll();
        return worker != null
                ? worker
                : new PythonWorker(
                        Path.of(bridge.ask("worker", Map.of()).get("socket").text()));
    }

    void giveBack(PythonWorker worker) {
        idle.push(worker);
    }

    /** The formats that were seen to read a script's transcript, and so must get lit's own. */
    Set<String> transcriptReaders() {
        return transcriptReaders;
    }

    @Override
    public void close() throws IOException {
        for (PythonWorker worker = idle.poll(); worker != null; worker = idle.poll()) {
            worker.close();
        }
    }
}
