package dev.runline.harness.process;

import dev.runline.harness.support.text.Utf8;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** An open file descriptor, which can be handed to another process. */
public final class Descriptor implements Channel {
    private final AtomicInteger fd;
    private final boolean piped;
    private volatile @Nullable Runnable readerStarter;

    /** Two ends of a pipe (read, write) or of a socket pair. */
    public record Pair(Descriptor ours, Descriptor theirs) {}

    public Descriptor(int fd, boolean piped) {
        this.fd = new AtomicInteger(fd);
        this.piped = piped;
    }

    public static Descriptor open(Path file, Mode mode) throws IOException {
        int fd = Posix.open(Utf8.encode(file.toString()), mode.code);
        if (fd < 0) {
            throw new FileSystemException(file.toString(), null, Posix.describe(-fd));
        }
        return new Descriptor(fd, false);
    }

    public static Pair pipe() throws IOException {
        int[] ends = new int[2];
        Posix.check(Posix.pipe(ends));
        return new Pair(new Descriptor(ends[0], true), new Descriptor(ends[1], true));
    }

    public static Pair sockets(boolean packets) throws IOException {
        int[] ends = new int[2];
        Posix.check(Posix.socketPair(packets, ends));
        return new Pair(new Descriptor(ends[0], false), new Descriptor(ends[1], false));
    }

    /** The number, or -1 once closed. */
    public int number() {
        return fd.get();
    }

    public boolean isPipe() {
        return piped;
    }

    /** For the writing end of a pipe whose reader has yet to start. */
    void startReaderBy(Runnable starter) {
        readerStarter = starter;
    }

    public boolean lacksReader() {
        return readerStarter != null;
    }

    /** To be called before anything that could wait for the reader. */
    public void needReader() {
        Runnable starter = readerStarter;
        if (starter != null) {
            readerStarter = null;
            starter.run();
        }
    }

    public boolean awaitInput(int millis) throws IOException {
        return Posix.check(Posix.poll(new int[] {number()}, false, millis)) != 0;
    }

    public boolean awaitHangUp(int millis) throws IOException {
        return Posix.check(Posix.poll(new int[] {number()}, true, millis)) != 0;
    }

    public byte[] readFully(int length) throws IOException {
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            int count = Posix.check(Posix.read(number(), bytes, done, length - done));
            if (count == 0) {
                throw new EOFException();
            }
            done += count;
        }
        return bytes;
    }

    @Override
    public InputStream input() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                Objects.checkFromIndexSize(offset, length, into.length);
                Sandbox.checkInterrupt();
                int count = length == 0 ? 0 : Posix.check(Posix.read(number(), into, offset, length));
                return count == 0 && length > 0 ? -1 : count;
            }
        };
    }

    @Override
    public OutputStream output() {
        return new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] from, int offset, int length) throws IOException {
                Objects.checkFromIndexSize(offset, length, from.length);
                needReader();
                for (int done = 0; done < length; ) {
                    done += Posix.check(Posix.write(number(), from, offset + done, length - done));
                }
            }
        };
    }

    @Override
    public void close() {
        int number = fd.getAndSet(-1);
        if (number >= 0) {
            Posix.close(number);
        }
    }
}
