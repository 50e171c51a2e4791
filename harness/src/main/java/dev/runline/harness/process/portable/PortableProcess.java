package dev.runline.harness.process.portable;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ExecuteException;
import org.apache.commons.exec.ExecuteResultHandler;
import org.apache.commons.exec.ExecuteStreamHandler;
import org.apache.commons.exec.ProcessDestroyer;
import org.apache.commons.exec.PumpStreamHandler;

/** A process that Commons Exec has started: a test's command where there are no native parts, or a step of the nightly. */
public final class PortableProcess implements ProcessDestroyer {
    private static final Duration GRACE = Duration.ofSeconds(5);

    /** The shell opens the log. With a pipe, a daemon that the command left behind would keep its reader waiting. */
    private static final String TO_LOG = "log=$1; shift; exec \"$@\" </dev/null >>\"$log\" 2>&1";

    /** With autogroups, niceness counts only inside a session. The kernel allows ten changes of one's own a second. */
    private static final String NICE_SESSION = "for try in 1 2 3 4 5; do [ -e /proc/self/autogroup ] || break;"
            + " nice 2>/dev/null >/proc/self/autogroup && break; sleep 0.1; done; exec \"$@\"";

    private final CompletableFuture<Process> process = new CompletableFuture<>();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();

    PortableProcess(List<String> words, Path folder, Environment environment, ExecuteStreamHandler streams)
            throws IOException {
        // The library's own list of arguments would lose the spaces at their ends.
        var line = new CommandLine(words.get(0)) {
            @Override
            public String[] toStrings() {
                return words.toArray(String[]::new);
            }
        };
        DefaultExecutor executor = DefaultExecutor.builder()
                .setWorkingDirectory(folder)
                .setExecuteStreamHandler(streams)
                .get();
        executor.setExitValues(null);
        executor.setProcessDestroyer(this);
        executor.execute(line, environment.variables(), new ExecuteResultHandler() {
            @Override
            public void onProcessComplete(int code) {
                status.complete(code);
            }

            @Override
            public void onProcessFailed(ExecuteException e) {
                status.completeExceptionally(e);
                process.completeExceptionally(e);
            }
        });
    }

    /** Starts a command in a session of its own, so that it can be ended with all that it started. */
    public static PortableProcess inSession(
            List<String> words, int nice, Path folder, Environment environment, Path log) throws IOException {
        var all = new ArrayList<>(List.of("/bin/sh", "-c", TO_LOG, "sh", log.toString()));
        Optional<Path> setsid = environment.which("setsid", folder);
        setsid.ifPresent(file -> all.add(file.toString()));
        if (nice != 0) {
            all.addAll(List.of("nice", "-n", Integer.toString(nice)));
            all.addAll(setsid.isPresent() ? List.of("/bin/sh", "-c", NICE_SESSION, "sh") : List.of());
        }
        all.addAll(words);
        return new PortableProcess(all, folder, environment, new PumpStreamHandler(null, null, null));
    }

    /** The exit status. */
    public CompletableFuture<Integer> status() {
        return status;
    }

    /** Kills it and its descendants at once. */
    void kill() {
        var unused = process.thenAccept(started -> {
            List<ProcessHandle> descendants = started.descendants().toList();
            started.toHandle().destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        });
    }

    /** Asks its session to end, and then kills what is left. The process group holds the orphans. */
    public void endSession() throws IOException {
        Process leader = Sandbox.await(process);
        List<ProcessHandle> descendants = leader.descendants().toList();
        leader.toHandle().destroy();
        signalGroup("TERM", leader);
        status.copy().completeOnTimeout(0, GRACE.toSeconds(), TimeUnit.SECONDS).join();
        kill();
        signalGroup("KILL", leader);
        descendants.forEach(ProcessHandle::destroyForcibly);
        status.copy().completeOnTimeout(0, GRACE.toSeconds(), TimeUnit.SECONDS).join();
    }

    private static void signalGroup(String signal, Process leader) throws IOException {
        new ProcessBuilder("/bin/sh", "-c", "kill -s " + signal + " -- -" + leader.pid())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .onExit()
                .join();
    }

    @Override
    public boolean add(Process started) {
        return process.complete(started);
    }

    @Override
    public boolean remove(Process ended) {
        return true;
    }

    @Override
    public int size() {
        return process.isDone() && !status.isDone() ? 1 : 0;
    }
}
