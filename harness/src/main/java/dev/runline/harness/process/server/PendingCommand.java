package dev.runline.harness.process.server;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Posix;
import dev.runline.harness.process.Stdio;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One command under way on a server: its connection, and the pipes that feed its captures. */
final class PendingCommand implements Closeable {
    /** A pipe holds no more than this, so whatever follows comes from a process that was left behind. */
    private static final int LAST_READS = 16;

    /** How long a command may run, perhaps with a full pipe, before the command that reads from it is started. */
    private static final int HEAD_START_MILLIS = 10;

    private static final ThreadLocal<byte[]> BUFFER = new ThreadLocal<>();

    private final byte[] request;
    private final List<Descriptor> lent = new ArrayList<>(4);
    private final List<Descriptor> watched = new ArrayList<>(3);
    private final List<Capture> captures = new ArrayList<>(2);

    private @Nullable Descriptor unread;

    /** Once the command has ended: the pipes of its captures, with -1 for each that no process holds any more. */
    private int[] held = {};

    PendingCommand(byte[] request) {
        this.request = request;
    }

    /** The descriptors for the server: the connection, then the three streams. */
    int[] connect(Stdio stdio) throws IOException {
        int connection = lend(Descriptor.sockets(false));
        int in = number(stdio.in(), Channel.Mode.READ);
        int out = number(stdio.out(), Channel.Mode.WRITE);
        return new int[] {
            connection, in, out, stdio.err().equals(stdio.out()) ? out : number(stdio.err(), Channel.Mode.WRITE)
        };
    }

    void sendRequest() throws IOException {
        closeAll(lent);
        watched.get(0).output().write(request);
    }

    /** Fills the captures until the command ends. Empty if the server ended first. */
    Optional<Protocol.Reply> await() throws IOException {
        int[] fds = new int[watched.size()];
        for (int i = 0; i < fds.length; i++) {
            fds[i] = watched.get(i).number();
        }
        long start = System.nanoTime();
        int ready;
        do {
            ready = Posix.check(Posix.poll(fds, false, unread == null ? Posix.FOREVER : HEAD_START_MILLIS));
            if (unread != null && System.nanoTime() - start >= HEAD_START_MILLIS * 1_000_000L) {
                unread.needReader();
                unread = null;
            }
            collect(fds, ready);
        } while ((ready & 1) == 0);
        fds[0] = -1;
        for (int i = 0; i < LAST_READS && (ready = Posix.check(Posix.poll(fds, false, 0))) != 0; i++) {
            collect(fds, ready);
        }
        held = fds;
        return Protocol.readReply(watched.get(0));
    }

    /** Whether output is waiting for a capture. */
    boolean hasOutput() throws IOException {
        for (Descriptor pipe : watched.subList(1, watched.size())) {
            if (pipe.awaitInput(0)) {
                return true;
            }
        }
        return false;
    }

    private void collect(int[] fds, int ready) throws IOException {
        byte[] buffer = BUFFER.get();
        if (buffer == null) {
            buffer = new byte[1 << 16];
            BUFFER.set(buffer);
        }
        for (int i = 1; i < fds.length; i++) {
            if ((ready & (1 << i)) != 0) {
                int count = Posix.check(Posix.read(fds[i], buffer, 0, buffer.length));
                captures.get(i - 1).write(buffer, 0, count);
                fds[i] = count == 0 ? -1 : fds[i];
            }
        }
    }

    private int number(Channel channel, Channel.Mode mode) throws IOException {
        if (channel instanceof Descriptor descriptor) {
            unread = descriptor.lacksReader() ? descriptor : unread;
            return descriptor.number();
        }
        if (channel instanceof Capture capture && mode == Channel.Mode.WRITE) {
            captures.add(capture);
            return lend(Descriptor.pipe());
        }
        Descriptor nothing = Descriptor.open(Path.of("/dev/null"), mode);
        lent.add(nothing);
        return nothing.number();
    }

    private int lend(Descriptor.Pair pair) {
        watched.add(pair.ours());
        lent.add(pair.theirs());
        return pair.theirs().number();
    }

    @Override
    public void close() {
        closeAll(lent);
        if (!isHeld()) {
            closeAll(watched);
            return;
        }
        // A process that the command left behind would die of SIGPIPE, perhaps before it has written to the next stage.
        var reader = new Thread(this::collectToTheEnd, "runline-late-output");
        reader.setDaemon(true);
        reader.start();
    }

    private boolean isHeld() {
        for (int fd : held) {
            if (fd >= 0) {
                return true;
            }
        }
        return false;
    }

    private void collectToTheEnd() {
        try {
            while (isHeld()) {
                collect(held, Posix.check(Posix.poll(held, false, Posix.FOREVER)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            closeAll(watched);
        }
    }

    private static void closeAll(List<Descriptor> descriptors) {
        for (Descriptor descriptor : descriptors) {
            descriptor.close();
        }
    }
}
