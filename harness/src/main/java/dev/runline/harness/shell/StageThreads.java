package dev.runline.harness.shell;

import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Gives the stages of a pipeline their threads. Handing work to another thread costs more than a short command does, so
 * in {@code tool | FileCheck} one thread runs both in turn, as a busy kernel might, unless the tool is slow to end.
 */
final class StageThreads {
    /** A stage with its streams. */
    interface Part {
        void run() throws IOException;

        /** Whether no earlier stage can be waiting for it, other than to have its pipe read. */
        boolean canStartLate();

        /** Whether it opens nothing that could wait for a later stage, as a named pipe does. */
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

    /** The stages from one on. Running it starts them in the background. */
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
