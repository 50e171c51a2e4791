package dev.runline.harness.process.server;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.HostedTool;
import dev.runline.harness.process.Launcher;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Posix;
import dev.runline.harness.process.StartException;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.process.SystemCallException;
import dev.runline.harness.support.result.Exit;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts a test's commands through the spawner, the fork servers and the workers. */
public final class NativeLauncher implements Launcher {
    /** How long a hosted command waits for the stage before it to end, and so to free a worker, once that writes. */
    private static final int UPSTREAM_MILLIS = 20;

    private final Servers servers;
    /** The workers that are running this test's commands, or that ended with one and may have left processes behind. */
    private final List<Daemon> workers = new ArrayList<>(2);

    private @Nullable ServerBranches branches;
    private boolean cancelled;
    private volatile boolean strays;
    private volatile boolean broken;

    public NativeLauncher(Servers servers) {
        this.servers = servers;
    }

    @Override
    public Channel open(Path file, Channel.Mode mode) throws IOException {
        return Descriptor.open(file, mode);
    }

    @Override
    public Pipe pipe() throws IOException {
        var ends = Descriptor.pipe();
        return new Pipe(ends.ours(), ends.theirs());
    }

    @Override
    public Exit spawn(Command command, Stdio stdio) throws IOException {
        return runOn(servers.spawner(), command, stdio);
    }

    @Override
    public Exit fork(Command command, Stdio stdio) throws IOException {
        Optional<Server> server = servers.forkServers().borrow(command);
        if (server.isEmpty()) {
            return spawn(command, stdio);
        }
        try {
            return runOn(server.get(), command, stdio);
        } catch (StartException e) {
            if (e.getCause() instanceof SystemCallException cause && cause.isStale()) {
                servers.forkServers().retire(command);
            }
        } finally {
            servers.forkServers().giveBack();
        }
        return spawn(command, stdio);
    }

    private Exit runOn(Server root, Command command, Stdio stdio) throws IOException {
        Optional<Protocol.Reply> answer;
        try (PendingCommand call = start(root, command, stdio)) {
            answer = call.await();
        }
        if (answer.isEmpty()) {
            broken = true;
            throw new IOException("the process that started " + command.executable() + " was killed");
        }
        Protocol.Reply reply = answer.get();
        if (reply.strays() || reply.error() != 0) {
            strays = true;
        }
        if (reply.error() != 0) {
            throw new StartException(new SystemCallException(reply.error()));
        }
        return reply.exit();
    }

    private synchronized PendingCommand start(Server root, Command command, Stdio stdio) throws IOException {
        refuseIfCancelled();
        if (branches == null) {
            branches = servers.takeBranches();
        }
        try {
            return branches.branchOf(root).start(command.executable().toString(), command, stdio);
        } catch (SystemCallException e) {
            broken = true;
            throw e;
        }
    }

    @Override
    public Exit host(HostedTool tool, Command command, Stdio stdio) throws IOException {
        if (stdio.in() instanceof Descriptor in && in.isPipe() && in.awaitInput(Posix.FOREVER)) {
            in.awaitHangUp(UPSTREAM_MILLIS);
        }
        return servers.workers().run(tool, command, stdio, new WorkerPool.Watch() {
            @Override
            public void taken(Daemon worker) throws IOException {
                synchronized (NativeLauncher.this) {
                    refuseIfCancelled();
                    workers.add(worker);
                }
            }

            @Override
            public boolean release(Daemon worker) {
                synchronized (NativeLauncher.this) {
                    return !cancelled && workers.remove(worker);
                }
            }
        });
    }

    private void refuseIfCancelled() throws InterruptedIOException {
        if (cancelled) {
            throw new InterruptedIOException();
        }
    }

    @Override
    public synchronized void cancel() {
        cancelled = true;
        for (Daemon worker : workers) {
            worker.kill();
        }
        if (branches != null) {
            branches.sweep();
        }
    }

    @Override
    public synchronized boolean killLeftovers() {
        boolean found = branches != null && (strays || broken) && branches.sweep();
        strays = false;
        for (Daemon worker : workers) {
            found |= worker.kill();
            worker.close();
        }
        workers.clear();
        return found;
    }

    @Override
    public synchronized void close() {
        killLeftovers();
        if (branches == null) {
            return;
        }
        if (broken) {
            branches.close();
        }
        branches.reset();
        servers.returnBranches(branches);
        branches = null;
    }
}
