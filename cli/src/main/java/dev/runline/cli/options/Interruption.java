package dev.runline.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C, SIGTERM and SIGHUP into an orderly end, in which the results so far are still written. */
public final class Interruption {
    private static final long PATIENCE_SECONDS = 30;
    private static final CountDownLatch COMMAND_ENDED = new CountDownLatch(1);
    private static final List<Runnable> ACTIONS = new ArrayList<>();
    private static boolean happened;

    private Interruption() {}

    /** The action must make the command return soon. */
    public static synchronized void onSignal(Runnable action) {
        if (happened) {
            action.run();
        } else if (ACTIONS.isEmpty()) {
            Runtime.getRuntime().addShutdownHook(new Thread(Interruption::signalled));
        }
        ACTIONS.add(action);
    }

    public static synchronized boolean hasHappened() {
        return happened;
    }

    /** Lets the JVM end; after a signal, with the status that a shell expects for it. */
    public static void exit(int status) {
        COMMAND_ENDED.countDown();
        System.exit(status);
    }

    private static void signalled() {
        if (COMMAND_ENDED.getCount() == 0) {
            return;
        }
        synchronized (Interruption.class) {
            happened = true;
            ACTIONS.forEach(Runnable::run);
        }
        try {
            COMMAND_ENDED.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
