package dev.runline.harness.process;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** Joins two stages of a pipeline, so that neither can hang the test once the other has ended. */
public final class Pipe implements Closeable {

    private static final long MAX_UNREAD_BYTES = 128L << 20;
    private static final long MAX_UNREAD_NANOS = 3_000_000_000L;

    private final Channel reader;
    private final Channel writer;

    Pipe(Channel reader, Channel writer) {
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

    /** Lets the reader see the end, by killing whatever the writing command left behind that holds the pipe. */
    public void writerEnded() throws IOException {
        writer.close();
        synchronized (this) {
            if (reader instanceof Descriptor end && end.number() >= 0 && !end.awaitHangUp(0)) {
                ((Descriptor) writer).needReader();
                if (!end.awaitHangUp(PipeHolders.GRACE_MILLIS)) {
                    PipeHolders.killWriters(end);
                }
            }
        }
    }

    /**
     * Discards what the reading command left, as lit does, so that {@code tool | head -1} does not fail by a race with
     * SIGPIPE. Only a writer that seems endless gets the signal.
     */
    public void readerEnded() throws IOException {
        InputStream in = reader.input();
        if (in.read() >= 0) {
            byte[] buffer = new byte[1 << 16];
            long deadline = System.nanoTime() + MAX_UNREAD_NANOS;
            long unread = 0;
            for (int count = 0; count >= 0 && unread < MAX_UNREAD_BYTES && System.nanoTime() - deadline < 0; ) {
                unread += count;
                count = in.read(buffer);
            }
        }
        closeReader();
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
