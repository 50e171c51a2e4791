package dev.runline.harness.process.server;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Launcher;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.support.result.Exit;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** Starts a test's commands under an {@link Observer}. Once the log has a gap, the rest may as well run the quick way. */
public final class ObservedLauncher implements Launcher {
    private final Observer observer;
    private final NativeLauncher unobserved;
    private final ForkServers forkServers;
    private final Set<Server> used = new LinkedHashSet<>();
    private boolean cancelled;

    public ObservedLauncher(Observer observer, Servers servers) {
        this.observer = observer;
        this.unobserved = new NativeLauncher(servers);
        this.forkServers = servers.forkServers();
    }

    @Override
    public Channel open(Path file, Channel.Mode mode) throws IOException {
        Access.Kind kind = switch (mode) {
            case READ -> Access.Kind.READ;
            case WRITE -> Access.Kind.OVERWRITE;
            case APPEND -> Access.Kind.MODIFY;
        };
        observer.log().note(kind, file);
        return unobserved.open(file, mode);
    }

    @Override
    public Pipe pipe() throws IOException {
        return unobserved.pipe();
    }

    @Override
    public Exit spawn(Command command, Stdio stdio) throws IOException {
        Optional<Observer.Running> running = running();
        return running.isEmpty()
                ? unobserved.spawn(command, stdio)
                : runOn(running.get().spawner(), command, stdio);
    }

    private Optional<Observer.Running> running() throws IOException {
        return observer.log().hasGap() ? Optional.empty() : observer.use();
    }

    private Exit runOn(Server server, Command command, Stdio stdio) throws IOException {
        try (PendingCommand call = start(server, command, stdio)) {
            Protocol.Reply reply = call.await()
                    .orElseThrow(
                            () -> new IOException("the process that started " + command.executable() + " was killed"));
            if (reply.error() != 0) {
                throw new StartException(new SystemCallException(reply.error()));
            }
            return reply.exit();
        }
    }

    private synchronized PendingCommand start(Server server, Command command, Stdio stdio) throws IOException {
        if (cancelled) {
            throw new InterruptedIOException();
        }
        used.add(server);
        return server.start(command.executable().toString(), command, stdio);
    }

    @Override
    public Exit fork(Command command, Stdio stdio) throws IOException {
        Optional<ObservedForks> forks = running().map(Observer.Running::forks);
        if (forks.isEmpty()) {
            return unobserved.fork(command, stdio);
        } else if (!forkServers.reserve()) {
            return spawn(command, stdio);
        }
        try {
            Optional<Server> server = forks.get().find(command);
            if (server.isPresent()) {
                return runOn(server.get(), command, stdio);
            }
        } catch (IOException e) {
            if (!isCancelled()) {
                forks.get().retire(command);
            }
            // The server refuses to fork once its files have changed.
            if (!(e instanceof StartException)) {
                throw e;
            }
        } finally {
            forkServers.giveBack();
        }
        return spawn(command, stdio);
    }

    private synchronized boolean isCancelled() {
        return cancelled;
    }

    /** A JVM for each command would cost far more than running such a test every time. */
    @Override
    public Exit host(HostedTool tool, Command command, Stdio stdio) throws IOException {
        observer.log()
                .outside("its " + command.executable().getFileName()
                        + " is a hosted tool, whose worker is not observed");
        // For the sake of whoever watches the tool.
        tool.jvm().classPath().forEach(entry -> observer.log().note(Access.Kind.LOAD, entry));
        return unobserved.host(tool, command, stdio);
    }

    @Override
    public synchronized void cancel() {
        cancelled = true;
        unobserved.cancel();
        sweep();
    }

    @Override
    public synchronized boolean killLeftovers() {
        boolean found = sweep();
        return unobserved.killLeftovers() || found;
    }

    private boolean sweep() {
        boolean found = false;
        for (Server server : used) {
            found |= server.sweep();
        }
        used.clear();
        return found;
    }

    @Override
    public synchronized void close() {
        sweep();
        unobserved.close();
    }
}
