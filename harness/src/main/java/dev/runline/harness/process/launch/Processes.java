package dev.runline.harness.process.launch;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Jvm;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.process.portable.PortableLauncher;
import dev.runline.harness.process.server.NativeLauncher;
import dev.runline.harness.process.server.ObservedLauncher;
import dev.runline.harness.process.server.Observer;
import dev.runline.harness.process.server.Servers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** The process layer of one run. Closing it leaves no process behind. */
public final class Processes implements AutoCloseable {
    private final @Nullable Servers servers;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        var thread = new Thread(null, task, "runline-stage", Sandbox.STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    });

    private Processes(@Nullable Servers servers) {
        this.servers = servers;
    }

    /** With the native parts if there are any. {@code jobs} sizes the pool of idle workers. */
    public static Processes start(int jobs) {
        Optional<Path> parts = NativeParts.folder();
        return new Processes(parts.isPresent() ? new Servers(parts.get(), jobs) : null);
    }

    /** With only what Java offers on every system. */
    public static Processes portable() {
        return new Processes(null);
    }

    /** Starts a fork server for the command, to see whether that works. */
    public boolean canFork(Command command) throws IOException {
        return servers != null && servers.forkServers().canStart(command);
    }

    /** For commands of the common state, unless there is such a worker. */
    public void startWorker(Jvm jvm, Environment environment) throws IOException {
        if (servers != null) {
            servers.startWorker(jvm, environment);
        }
    }

    /** Ends the fork servers for good, which frees their executables for writing. Returns whether there ever was one. */
    public boolean stopForking(List<String> messages) throws InterruptedIOException {
        return servers != null && servers.forkServers().stopIfNamedIn(messages);
    }

    /** The same, whichever tools they serve. */
    public void stopForking() throws InterruptedIOException {
        if (servers != null) {
            servers.forkServers().stop();
        }
    }

    /** For one test, on the calling thread. */
    public Sandbox newSandbox() {
        return new Sandbox(servers != null ? new NativeLauncher(servers) : new PortableLauncher(), threads);
    }

    Sandbox newSandbox(Observer observer) {
        return new Sandbox(new ObservedLauncher(observer, servers()), threads, observer.log());
    }

    Servers servers() {
        return requireNonNull(servers);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        if (servers != null) {
            servers.close();
        }
    }
}
