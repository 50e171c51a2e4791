package dev.runline.harness.process.portable;

import dev.runline.harness.process.Stdio;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.exec.ExecuteStreamHandler;

/**
 * Copies a portably spawned process's streams. Unlike the library's own pumps it closes a stream whose other end has
 * gone, so that an endless writer gets SIGPIPE, and does not wait for a background process that holds one.
 */
final class StreamPumps implements ExecuteStreamHandler {
    private static final long GRACE_NANOS = 250_000_000;

    private final Stdio stdio;
    private final List<Pump> pumps = new ArrayList<>();

    private static final class Pump extends Thread {
        private final InputStream from;
        private final OutputStream to;
        private final Closeable processEnd;
        private final boolean isOutput;
        private volatile boolean writing;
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
            }
        }

        void finish() throws InterruptedException {
            lastActive = System.nanoTime();
            while (isOutput && isAlive() && (writing || System.nanoTime() - lastActive < GRACE_NANOS)) {
                join(10);
            }
        }
    }

    StreamPumps(Stdio stdio) {
        this.stdio = stdio;
    }

    @Override
    public void setProcessInputStream(OutputStream stdin) {
        pumps.add(new Pump(stdio.in().input(), stdin, false));
    }

    @Override
    public void setProcessOutputStream(InputStream stdout) {
        pumps.add(new Pump(stdout, stdio.out().output(), true));
    }

    @Override
    public void setProcessErrorStream(InputStream stderr) {
        pumps.add(new Pump(stderr, stdio.err().output(), true));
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
