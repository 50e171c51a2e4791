package dev.runline.harness.process.worker;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.server.WorkerConnection;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.tool.Tool;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs a tool on this process's own descriptors, the same way in a worker and as an executable. */
final class ToolRun {
    /** Compilers recurse deeply, and native code on a Java thread has only that thread's stack. */
    private static final long STACK_BYTES = 256 << 20;

    private static final AtomicBoolean THREAD_FAILED = new AtomicBoolean();

    private static @Nullable StandardStreams fitStreams;

    /** Holds the threads that tools start. */
    private static final ThreadGroup GROUP = new ThreadGroup("tools") {
        @Override
        public void uncaughtException(Thread ended, Throwable failure) {
            THREAD_FAILED.set(true);
            super.uncaughtException(ended, failure);
        }
    };

    private ToolRun() {}

    static void flushAtExit() {
        Runtime.getRuntime().addShutdownHook(new Thread(ToolRun::flush));
    }

    /** Runs a main class's work on a thread fit for it. */
    static Thread onToolThread(Runnable work) {
        var thread = new Thread(GROUP, work, "main", STACK_BYTES);
        // The JVM's own answer would be exit status 1 or 0.
        thread.setUncaughtExceptionHandler((ended, failure) -> {
            failure.printStackTrace();
            WorkerConnection.abort();
        });
        thread.start();
        return thread;
    }

    static void await(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            WorkerConnection.abort();
        }
    }

    /** Makes the streams of {@link System} those of a command that has yet to read or write. */
    static void openStreams() {
        fitStreams = fitStreams != null ? fitStreams : new StandardStreams();
        fitStreams.begin();
    }

    /** An exception counts as a crash, so that {@code not tool} cannot pass by a bug in the tool. */
    static Exit run(Tool tool, List<String> arguments, Path directory) {
        StandardStreams streams = requireNonNull(fitStreams);
        try {
            int status = tool.run(streams.invocation(arguments, directory));
            return THREAD_FAILED.get() ? Exit.killedBy(Exit.SIGABRT) : Exit.of(status);
        } catch (Throwable failure) {
            // Without our own frames, which differ between a worker and an executable.
            failure.setStackTrace(Arrays.stream(failure.getStackTrace())
                    .takeWhile(frame -> !frame.getClassName().equals(ToolRun.class.getName()))
                    .toArray(StackTraceElement[]::new));
            failure.printStackTrace(streams.err());
            return Exit.killedBy(Exit.SIGABRT);
        } finally {
            fitStreams = streams.end() ? streams : null;
        }
    }

    private static void flush() {
        System.out.flush();
        System.err.flush();
    }
}
