package dev.runline.cli.nightly;

import dev.runline.harness.process.Environment;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecuteResultHandler;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ProcessDestroyer;
import org.apache.commons.exec.PumpStreamHandler;

/** A command in a session of its own, so that it can be ended with all that it started. */
final class Subprocess implements ProcessDestroyer {
    private static final Duration GRACE = Duration.ofSeconds(5);
    /** The shell opens the files. With a pipe, a daemon that the command left behind would keep its reader waiting. */
    private static final String REDIRECTION = "out=$1 err=$2; shift 2; exec \"$@\" </dev/null >>\"$out\" 2>>\"$err\"";
    /** With autogroups, niceness counts only inside a session. The kernel allows ten changes of one's own a second. */
    private static final String NICE_SESSION = "for try in 1 2 3 4 5; do [ -e /proc/self/autogroup ] || break;"
            + " nice 2>/dev/null >/proc/self/autogroup && break; sleep 0.1; done; exec \"$@\"";

    private final DefaultExecuteResultHandler result = new DefaultExecuteResultHandler();
    private final CompletableFuture<Process> process = new CompletableFuture<>();

    private Subprocess() {}

    static Subprocess start(List<String> words, int nice, Path folder, Environment environment, Path out, Path err)
            throws IOException {
        Optional<String> setsid = environment.which("setsid", folder).map(Path::toString);
        var command = new CommandLine("/bin/sh");
        Stream.of(
                        List.of("-c", REDIRECTION, "sh", out.toString(), err.toString()),
                        setsid.stream().toList(),
                        nice == 0 ? List.<String>of() : List.of("nice", "-n", Integer.toString(nice)),
                        nice == 0 || setsid.isEmpty()
                                ? List.<String>of()
                                : List.of("/bin/sh", "-c", NICE_SESSION, "sh"),
                        words)
                .flatMap(List::stream)
                .forEach(word -> command.addArgument(word, false));
        var started = new Subprocess();
        DefaultExecutor executor = DefaultExecutor.builder()
                .setWorkingDirectory(folder.toFile())
                .setExecuteStreamHandler(new PumpStreamHandler(null, null, null))
                .get();
        executor.setExitValues(null);
        executor.setProcessDestroyer(started);
        executor.execute(command, environment.variables(), started.result);
        return started;
    }

    /** The exit status, once there is one. */
    OptionalInt await(Duration time) throws IOException {
        try {
            result.waitFor(time);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
        if (result.hasResult() && result.getException() != null) {
            throw result.getException();
        }
        return result.hasResult() ? OptionalInt.of(result.getExitValue()) : OptionalInt.empty();
    }

    /** Asks first, so that a runline can still write its results. */
    void end() throws IOException {
        while (!process.isDone()) {
            await(Duration.ofMillis(50));
        }
        ProcessHandle leader = process.join().toHandle();
        // The group holds the orphans, and the descendants those that left the group.
        var family = new ArrayList<>(leader.descendants().toList());
        leader.destroy();
        signalGroup("TERM", leader);
        await(GRACE);
        family.addAll(leader.descendants().toList());
        signalGroup("KILL", leader);
        leader.destroyForcibly();
        family.forEach(ProcessHandle::destroyForcibly);
        await(GRACE);
    }

    private static void signalGroup(String signal, ProcessHandle leader) throws IOException {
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
        return process.isDone() && !result.hasResult() ? 1 : 0;
    }
}
