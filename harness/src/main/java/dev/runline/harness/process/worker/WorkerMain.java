package dev.runline.harness.process.worker;

import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.server.WorkerConnection;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.concurrent.ForkJoinWorkerThread;

/**
 * A warm worker: runs the runner's commands one after another. After one that leaves anything behind, it ends as the tool's
 * own JVM would, and so runs the shutdown hooks.
 */
public final class WorkerMain {
    private final boolean stateless = Boolean.getBoolean(HostedTool.STATELESS_PROPERTY);
    private final Map<String, Tool> kept = new HashMap<>();
    private final Optional<WorkingDirectory> workingDirectory;
    private final WorkerConnection connection;

    private WorkerMain(Optional<WorkingDirectory> workingDirectory, WorkerConnection connection) {
        this.workingDirectory = workingDirectory;
        this.connection = connection;
    }

    public static void main(String[] arguments) throws IOException {
        Optional<WorkingDirectory> workingDirectory =
                NativeParts.folder().isPresent() ? WorkingDirectory.find() : Optional.empty();
        if (workingDirectory.isEmpty() && List.of(arguments).contains(HostedTool.ANY_FOLDER)) {
            return;
        }
        var worker = new WorkerMain(workingDirectory, new WorkerConnection());
        ToolRun.flushAtExit();
        if (worker.stateless) {
            ToolRun.onToolThread(() -> {
                while (true) {
                    worker.serveOne();
                }
            });
        }
        // A thread for each command, so that none inherits a flag, a name or a thread-local value.
        while (!worker.stateless) {
            ToolRun.await(ToolRun.onToolThread(worker::serveOne));
        }
    }

    private void serveOne() {
        try {
            Optional<WorkerConnection.Job> job = connection.next();
            if (job.isEmpty()) {
                Runtime.getRuntime().halt(0);
            }
            if (workingDirectory.isPresent()) {
                workingDirectory.get().follow(job.get().directory());
            }
            if (stateless) {
                run(job.get(), List.of());
                return;
            }
            try (var classes = new FreshClasses()) {
                Thread.currentThread().setContextClassLoader(classes);
                run(job.get(), JvmState.now());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void run(WorkerConnection.Job job, List<Object> stateBefore) throws IOException {
        // A tool may print, or keep the streams, as it is loaded.
        ToolRun.openStreams();
        Tool tool;
        try {
            tool = kept.containsKey(job.locator()) ? kept.get(job.locator()) : Tools.load(job.locator());
        } catch (ReflectiveOperationException | LinkageError | ServiceConfigurationError e) {
            System.err.println(Tools.explain(job.locator(), e));
            connection.refuse();
            return;
        }
        if (stateless || tool instanceof JdkTool) {
            kept.put(job.locator(), tool);
        }
        Exit exit = ToolRun.run(tool, job.arguments(), job.directory());
        Thread.interrupted();
        if (exit.crashed()) {
            WorkerConnection.abort();
        } else if (workingDirectory.isEmpty()
                || !tool.reusable()
                || leakedThread()
                || connection.hasChildren()
                || !(stateless || JvmState.now().equals(stateBefore))) {
            System.exit(exit.code());
        }
        connection.finish(exit);
    }

    /** Such a thread could write into a later command's output. */
    private static boolean leakedThread() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        Thread[] threads = new Thread[group.activeCount() + 1];
        for (int i = group.enumerate(threads) - 1; i >= 0; i--) {
            boolean idlePool = threads[i] instanceof ForkJoinWorkerThread pooled
                    && pooled.getPool().isQuiescent();
            if (!threads[i].equals(Thread.currentThread()) && !idlePool) {
                return true;
            }
        }
        return false;
    }
}
