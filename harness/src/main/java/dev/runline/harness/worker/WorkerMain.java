package dev.runline.harness.worker;

import dev.runline.harness.process.Exit;
import dev.runline.harness.process.Intake;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.concurrent.ForkJoinWorkerThread;

/** A warm worker: runs the runner's commands one after another, until one leaves it unfit for the next. */
public final class WorkerMain {
    private final Map<String, Tool> tools = new HashMap<>();
    private final WorkingDirectory workingDirectory;
    private final Intake intake;

    private WorkerMain(Intake intake) {
        this.intake = intake;
        this.workingDirectory = WorkingDirectory.find();
    }

    public static void main(String[] arguments) throws IOException {
        var worker = new WorkerMain(new Intake());
        ToolRun.onToolThread(worker::serve);
    }

    private void serve() {
        try {
            for (Optional<Intake.Job> job = intake.next(); job.isPresent(); job = intake.next()) {
                run(job.get());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Runtime.getRuntime().halt(0);
    }

    private void run(Intake.Job job) throws IOException {
        boolean canMove = workingDirectory.follow(job.directory());
        Tool tool = tools.get(job.locator());
        if (tool == null) {
            try {
                tool = Tools.load(job.locator());
            } catch (ReflectiveOperationException | LinkageError | ServiceConfigurationError e) {
                System.err.println(Tools.explain(job.locator(), e));
                intake.refuse();
                return;
            }
            tools.put(job.locator(), tool);
        }
        Exit exit = ToolRun.run(tool, job.arguments(), job.directory());
        intake.finish(exit, canMove && !exit.crashed() && tool.reusable() && !leakedThread());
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
