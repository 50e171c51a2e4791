package dev.runline.harness.shell;

import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stages of a pipeline get a thread of their own. Starting work on another thread takes longer than a short
 * command does. So in {@code tool | FileCheck}, one thread runs the tool and then FileCheck, and the pipe holds the output in
 * between. FileCheck gets its own thread only if the tool takes long, since it may be waiting for the full pipe to be read.
 */
final class StageThreads {
    /** A stage with its streams. */
    interface Part {
        void run() throws IOException;

        /** Whether it may wait until the stage before it has ended. It may not if that stage needs more of it than reading the pipe. */
        boolean canStartLate();

        /** Whether it may run before the later stages have started. Opening a named pipe, for example, would wait for them. */
        boolean canStartAlone();
    }

    private final Sandbox sandbox;
    private final List<Part> parts;
    private final List<Pipe> pipes;

    StageThreads(Sandbox sandbox, List<Part> parts, List<Pipe> pipes) {
        this.sandbox = sandbox;
        this.parts = parts;
        this.pipes = pipes;
    }

    /** Returns, or throws, only when every stage has ended. */
    void run() throws IOException {
        runFrom(0);
    }

    private void runFrom(int first) throws IOException {
        if (first == parts.size() - 1) {
            parts.get(first).run();
            return;
        }
        var rest = new Rest(first + 1);
        if (!restCanWait(first) || !pipes.get(first).deferReader(rest)) {
            rest.run();
        }
        try {
            parts.get(first).run();
        } finally {
            rest.finish();
        }
    }

    private boolean restCanWait(int first) {
        for (int i = first + 1; i < parts.size(); i++) {
            if (!parts.get(i).canStartLate()) {
                return false;
            }
        }
        return parts.get(first).canStartAlone();
    }

    /** The later stages of the pipeline. {@link #run} starts them in the background; otherwise {@link #finish} runs them. */
    private final class Rest implements Runnable, Callable<Rest> {
        private final int first;
        private @Nullable CompletableFuture<Rest> started;

        Rest(int first) {
            this.first = first;
        }

        @Override
        public void run() {
            started = sandbox.inBackground(this);
        }

        @Override
        public Rest call() throws IOException {
            runFrom(first);
            return this;
        }

        void finish() throws IOException {
            if (started == null) {
                runFrom(first);
            } else {
                Sandbox.await(started);
            }
        }
    }
}
