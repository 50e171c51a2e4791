package dev.runline.harness.process;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;

/** A request to end early and in good order, as after Ctrl-C or at a nightly step's time limit. For any thread. */
public final class Cancellation {
    private final List<Runnable> actions = new ArrayList<>();
    private boolean cancelled;
    private boolean heeded;

    /** Runs the action on cancellation, or at once if that is past, until the result is closed. It must make the work end soon. */
    public synchronized Closeable onCancel(Runnable action) {
        heeded = true;
        actions.add(action);
        if (cancelled) {
            action.run();
        }
        return () -> forget(action);
    }

    private synchronized void forget(Runnable action) {
        actions.remove(action);
    }

    /** Returns whether the work has ever asked to hear of it, and so is worth waiting for. */
    public synchronized boolean cancel() {
        cancelled = true;
        actions.forEach(Runnable::run);
        return heeded;
    }

    public synchronized boolean isCancelled() {
        return cancelled;
    }
}
