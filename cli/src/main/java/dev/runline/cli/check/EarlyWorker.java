package dev.runline.cli.check;

import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts a worker for the embedded compiler while the tests are still being found, since that takes as long. */
final class EarlyWorker implements Consumer<Toolbox>, AutoCloseable {
    private final int jobs;
    private final CompletableFuture<Processes> processes = new CompletableFuture<>();
    private @Nullable Thread starter;

    EarlyWorker(int jobs) {
        this.jobs = jobs;
    }

    @Override
    public void accept(Toolbox toolbox) {
        if (starter == null) {
            starter = new Thread(() -> start(toolbox), "runline-early-worker");
            starter.start();
        }
    }

    private void start(Toolbox toolbox) {
        try {
            processes.complete(Processes.start(jobs));
            toolbox.startWorker(processes.join());
        } catch (IOException | RuntimeException e) {
            // The test that needs the worker meets the same fault, and reports it.
            processes.completeExceptionally(e);
        }
    }

    /** Those that have the worker, if one was wanted. */
    Optional<Processes> processes() {
        return starter == null ? Optional.empty() : Optional.of(processes.join());
    }

    @Override
    public void close() {
        if (starter == null) {
            return;
        }
        try {
            starter.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        processes.join().close();
    }
}
