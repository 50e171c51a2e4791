package dev.runline.harness.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;

/** Keeps the head and the tail of what is written to it, so that no output can exhaust memory. */
public final class Capture extends OutputStream implements Channel {
    private static final int DEFAULT_KEPT = 64 << 10;

    private final int kept;
    private final ByteArrayOutputStream head = new ByteArrayOutputStream(0);
    private byte[] tail = {};
    private long beyondHead;

    public Capture() {
        this(DEFAULT_KEPT);
    }

    /** Keeps that many bytes at each end. */
    public Capture(int kept) {
        this.kept = kept;
    }

    @Override
    public InputStream input() {
        return InputStream.nullInputStream();
    }

    @Override
    public OutputStream output() {
        return this;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        int done = Math.min(length, kept - head.size());
        head.write(bytes, offset, done);
        if (done < length && tail.length == 0) {
            tail = new byte[kept];
        }
        while (done < length) {
            int at = (int) (beyondHead % kept);
            int count = Math.min(length - done, kept - at);
            System.arraycopy(bytes, offset + done, tail, at, count);
            done += count;
            beyondHead += count;
        }
    }

    public synchronized boolean isEmpty() {
        return head.size() == 0;
    }

    /** How many bytes it was given. */
    public synchronized long written() {
        return head.size() + beyondHead;
    }

    /** Whether nothing was left out. */
    public synchronized boolean isWhole() {
        return beyondHead <= kept;
    }

    /** What was kept, with a line that says how much was not. */
    public synchronized String text() {
        var all = new ByteArrayOutputStream(head.size() + tail.length);
        all.writeBytes(head.toByteArray());
        if (isWhole()) {
            all.write(tail, 0, (int) beyondHead);
        } else {
            all.writeBytes(("\n[... " + (beyondHead - kept) + " bytes left out ...]\n").getBytes(UTF_8));
            int oldest = (int) (beyondHead % kept);
            all.write(tail, oldest, kept - oldest);
            all.write(tail, 0, oldest);
        }
        return Utf8.decode(all.toByteArray());
    }

    @Override
    public void close() {}
}
