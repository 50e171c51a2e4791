package dev.runline.harness.process.portable;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Stdio;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.exec.ExecuteStreamHandler;

/**
 * Copies a portably spawned process's streams. Unlike the library's own pumps it closes a stream whose other end has
 * gone, so that an endless writer gets SIGPIPE, and does not wait for a background process that holds one.
 */
final class StreamPumps implements ExecuteStreamHandler {
    private static final long GRACE_NANOS = 250_000_000;

    private final Stdio stdio;
    private final Predicate<Channel> isPipe;
    private final List<Pump> pumps = new ArrayList<>();
    private final List<Pump> toFiles = new ArrayList<>();

    private static final class Pump extends Thread {
        private final InputStream from;
        private final OutputStream to;
        private final Closeable processEnd;
        private final boolean isOutput;
        private volatile boolean writing;
        private volatile boolean failed;
        private volatile long lastActive;

        Pump(InputStream from, OutputStream to, boolean isOutput) {
            this.from = from;
            this.to = to;
            this.isOutput = isOutput;
            this.processEnd = isOutput ? from : to;
            setDaemon(true);
        }

        @Override
        public void run() {
            byte[] buffer = new byte[8192];
            try (processEnd) {
                for (int count; (count = from.read(buffer)) >= 0; writing = false) {
                    writing = true;
                    to.write(buffer, 0, count);
                    to.flush();
                    lastActive = System.nanoTime();
                }
            } catch (IOException otherEndGone) {
                // Closing the process's end passes that on.
                failed = writing;
            }
        }

        void finish() throws InterruptedException {
            lastActive = System.nanoTime();
            while (isOutput && isAlive() && (writing || System.nanoTime() - lastActive < GRACE_NANOS)) {
                join(10);
            }
        }
    }

    StreamPumps(Stdio stdio, Predicate<Channel> isPipe) {
        this.stdio = stdio;
        this.isPipe = isPipe;
    }

    /** Whether a write to a file failed, as on a full disk. The process itself cannot see that. */
    boolean lostOutput() {
        return toFiles.stream().anyMatch(pump -> pump.failed);
    }

    private void addOutput(InputStream from, Channel to) {
        var pump = new Pump(from, to.output(), true);
        pumps.add(pump);
        if (!isPipe.test(to)) {
            toFiles.add(pump);
        }
    }

    @Override
    public void setProcessInputStream(OutputStream stdin) {
        pumps.add(new Pump(stdio.in().input(), stdin, false));
    }

    @Override
    public void setProcessOutputStream(InputStream stdout) {
        addOutput(stdout, stdio.out());
    }

    @Override
    public void setProcessErrorStream(InputStream stderr) {
        addOutput(stderr, stdio.err());
    }

    @Override
    public void start() {
        pumps.forEach(Thread::start);
    }

    @Override
    public void stop() throws IOException {
        try {
            for (Pump pump : pumps) {
                pump.finish();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
