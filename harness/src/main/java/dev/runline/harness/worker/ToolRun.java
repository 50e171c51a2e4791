package dev.runline.harness.worker;

import dev.runline.harness.process.Exit;
import dev.runline.harness.process.Intake;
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

    private ToolRun() {}

    /** Runs a main class's work on a thread fit for it. Its group holds the threads that tools start. */
    static Thread onToolThread(Runnable work) {
        Runtime.getRuntime().addShutdownHook(new Thread(ToolRun::flush));
        var group = new ThreadGroup("tools") {
            @Override
            public void uncaughtException(Thread ended, Throwable failure) {
                THREAD_FAILED.set(true);
                super.uncaughtException(ended, failure);
            }
        };
        var thread = new Thread(group, work, "main", STACK_BYTES);
        // The JVM's own answer would be exit status 1 or 0.
        thread.setUncaughtExceptionHandler((ended, failure) -> {
            failure.printStackTrace();
            Intake.abort();
        });
        thread.start();
        return thread;
    }

    /** An exception counts as a crash, so that {@code not tool} cannot pass by a bug in the tool. */
    static Exit run(Tool tool, List<String> arguments, Path directory) {
        StandardStreams streams = fitStreams != null ? fitStreams : new StandardStreams();
        try {
            int status = tool.run(streams.begin(arguments, directory));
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
