package dev.runline.harness.process.server;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Posix;
import dev.runline.harness.process.Stdio;
import java.io.Closeable;
import java.io.IOException;

/** The control socket of a spawner, a fork server or a worker. Closing it ends the process and its descendants. */
final class Server implements Closeable {
    private final Descriptor control;
    private volatile int generation;

    Server(Descriptor control) {
        this.control = control;
    }

    /** Sends a command. The call gives its reply. */
    PendingCommand start(String target, Command command, Stdio stdio) throws IOException {
        var call = new PendingCommand(Protocol.request(target, command));
        try {
            send(Protocol.RUN, call.connect(stdio));
            call.sendRequest();
            return call;
        } catch (IOException e) {
            call.close();
            throw e;
        }
    }

    /** A copy of this server, which adopts the orphans of its own commands and so can kill exactly those. */
    Server branch() throws IOException {
        var sockets = Descriptor.sockets(true);
        try (Descriptor theirs = sockets.theirs()) {
            send(Protocol.BRANCH, theirs.number());
            return new Server(sockets.ours());
        } catch (IOException e) {
            sockets.ours().close();
            throw e;
        }
    }

    /** Has the server copy its code or data to huge pages, and does not wait for that. */
    void moveToHugePages(byte part) throws IOException {
        send(part);
    }

    /** Branches of an earlier generation lack what the server has gained since, and should be replaced. */
    int generation() {
        return generation;
    }

    synchronized void nextGeneration() {
        generation++;
    }

    /** Kills every descendant, and returns whether there was any. */
    boolean sweep() {
        return ask(Protocol.SWEEP);
    }

    /** For a spawner under an observer: sweeps, and returns when the observer has ended the test's log. */
    void report() {
        ask(Protocol.REPORT);
    }

    private boolean ask(byte kind) {
        try {
            var sockets = Descriptor.sockets(false);
            try (Descriptor ours = sockets.ours()) {
                try (Descriptor theirs = sockets.theirs()) {
                    send(kind, theirs.number());
                }
                return ours.awaitInput(10_000) && ours.input().read() == 1;
            }
        } catch (IOException gone) {
            return false;
        }
    }

    // Under the lock, so that a number is never used after another thread has closed it.
    private synchronized void send(byte kind, int... fds) throws IOException {
        Posix.check(Posix.send(control.number(), kind, fds));
    }

    @Override
    public synchronized void close() {
        control.close();
    }
}
