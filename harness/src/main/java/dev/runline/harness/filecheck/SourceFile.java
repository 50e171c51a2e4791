package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.FileErrors;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.support.text.Interrupts;
import dev.runline.harness.tool.Invocation;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import org.jspecify.annotations.Nullable;

/** The check file or the input, as the command line names it. */
final class SourceFile implements AutoCloseable {
    private static final long LARGE_BYTES = 4 << 20;

    private final String role;
    private final String name;
    private final Invocation invocation;
    private final boolean keepBlanks;
    private @Nullable ReadAhead ahead;

    SourceFile(String role, String name, Invocation invocation, FileCheckOptions options) {
        this.role = role;
        this.name = name;
        this.invocation = invocation;
        this.keepBlanks = options.strictWhitespace();
    }

    /** Starts to read a large, regular file on another thread. Not stdin, which a faulty check file leaves unread. */
    void readAhead() {
        File file = name.startsWith("/")
                ? new File(name)
                : new File(invocation.directory().toFile(), name);
        if (!SourceReader.isStdin(name) && file.length() >= LARGE_BYTES && file.isFile()) {
            ahead = new ReadAhead();
            ahead.start();
        }
    }

    SourceBuffer get() throws UsageException {
        try {
            SourceBuffer early = ahead == null ? null : ahead.await();
            return early != null ? early : SourceReader.read(name, invocation, keepBlanks);
        } catch (InterruptedIOException e) {
            throw new UncheckedIOException(e);
        } catch (IOException | InvalidPathException e) {
            Interrupts.check();
            throw new UsageException(
                    FileCheck.TROUBLE,
                    "Could not open " + role + " file '" + name + "': " + FileErrors.reason(e) + "\n");
        }
    }

    @Override
    public void close() {
        if (ahead != null) {
            ahead.interrupt();
        }
    }

    private final class ReadAhead extends Thread {
        private @Nullable SourceBuffer content;

        @Override
        public void run() {
            try {
                content = SourceReader.read(name, invocation, keepBlanks);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                // The caller then reads the file itself, and reports what goes wrong.
            }
        }

        @Nullable
        SourceBuffer await() throws InterruptedIOException {
            try {
                join();
                return content;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }
}
