package dev.runline.harness.process;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** Joins two stages of a pipeline. The reader sees the end when the last process that holds the other end closes it. */
public final class Pipe implements Closeable {
    private static final int POLL_MILLIS = 10;
    private static final long MAX_UNREAD_NANOS = 3_000_000_000L;

    private final Channel reader;
    private final Channel writer;
    private volatile boolean writerEnded;

    public Pipe(Channel reader, Channel writer) {
        this.reader = reader;
        this.writer = writer;
    }

    public Channel reader() {
        return reader;
    }

    public Channel writer() {
        return writer;
    }

    /**
     * Lets the writing command run before the reading one has started. {@code starter} is called, on the writer's thread,
     * as soon as the writer might be waiting for it. Returns false if this pipe cannot do that.
     */
    public boolean deferReader(Runnable starter) {
        if (writer instanceof Descriptor end) {
            end.startReaderBy(starter);
            return true;
        }
        return false;
    }

    public void writerEnded() throws IOException {
        writerEnded = true;
        writer.close();
    }

    /**
     * Discards up to {@code maxUnread} bytes that the reading command left, so that {@code tool | head -1} does not fail by
     * a race with SIGPIPE.
     */
    public void readerEnded(long maxUnread) throws IOException {
        InputStream in = reader.input();
        if (awaitWriter() && in.read() >= 0) {
            byte[] buffer = new byte[1 << 16];
            long deadline = System.nanoTime() + MAX_UNREAD_NANOS;
            long unread = 0;
            for (int count = 0; count >= 0 && unread < maxUnread && System.nanoTime() - deadline < 0; ) {
                unread += count;
                count = awaitWriter() ? in.read(buffer) : -1;
            }
        }
        closeReader();
    }

    /** False once the writing command has ended: nobody waits for a process that it left behind, as nobody would read. */
    private boolean awaitWriter() throws IOException {
        while (!writerEnded) {
            if (!(reader instanceof Descriptor end) || end.awaitInput(POLL_MILLIS)) {
                return true;
            }
        }
        return false;
    }

    public synchronized void closeReader() throws IOException {
        reader.close();
    }

    @Override
    public void close() throws IOException {
        writer.close();
        closeReader();
    }
}
