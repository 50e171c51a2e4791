package dev.runline.harness.process.server;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Posix;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.support.result.Exit;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A long-lived server process: a fork server or a worker JVM. It has a spawner of its own, which can kill it whole. */
final class Daemon implements Closeable {
    private final Server keeper;
    private final Descriptor control;
    private final Server server;
    private final PendingCommand life;
    private final Capture output = new Capture();

    /** Starts the command with its control socket as stdin, and does not wait for it. */
    Daemon(Server spawner, Command command) throws IOException {
        this(spawner, command, null);
    }

    /** With a stdout of its own, if that is given. */
    Daemon(Server spawner, Command command, @Nullable Descriptor out) throws IOException {
        keeper = spawner.branch();
        var sockets = Descriptor.sockets(true);
        control = sockets.ours();
        server = new Server(control);
        try (Descriptor theirs = sockets.theirs()) {
            life = keeper.start(
                    command.executable().toString(), command, new Stdio(theirs, out == null ? output : out, output));
        } catch (IOException e) {
            server.close();
            keeper.close();
            throw e;
        }
    }

    /** Whether it said that it is ready, before it ended or the time ran out. */
    boolean awaitReady(Duration patience) throws IOException {
        return control.awaitInput((int) patience.toMillis()) && Posix.read(control.number(), new byte[1], 0, 1) == 1;
    }

    Server server() {
        return server;
    }

    /** Whether it has written to the stdout or stderr that it started with. */
    boolean hasPrinted() throws IOException {
        return life.hasOutput();
    }

    /** Waits for the process to end. */
    Optional<Exit> awaitExit() throws IOException {
        return life.await().filter(reply -> reply.error() == 0).map(Protocol.Reply::exit);
    }

    /** What it printed outside commands; complete after {@link #awaitExit}. */
    String output() {
        return output.text();
    }

    /** Returns, when the process and all that it started are gone, whether any of them was still running. */
    boolean kill() {
        return keeper.sweep();
    }

    @Override
    public void close() {
        keeper.close();
        server.close();
        life.close();
    }
}
