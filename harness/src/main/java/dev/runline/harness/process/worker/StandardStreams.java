package dev.runline.harness.process.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.tool.Invocation;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;

/** Java's streams on descriptors 0, 1 and 2. They serve one command after another, unless a tool has spoilt them. */
final class StandardStreams {
    private final Input in = new Input();
    private final Output out = new Output(FileDescriptor.out);
    private final Output err = new Output(FileDescriptor.err);

    /** Makes these the streams of {@link System}, with nothing left of an earlier command's input. */
    void begin() {
        in.forget();
        // A tool may have put others in their place.
        System.setIn(in);
        System.setOut(out);
        System.setErr(err);
    }

    Invocation invocation(List<String> arguments, Path directory) {
        return new Invocation(arguments, directory, System.getenv(), in, out, err);
    }

    PrintStream err() {
        return err;
    }

    /** Flushes, and returns false if a stream was closed or holds bytes that it could not write. */
    boolean end() {
        boolean failed = out.checkError();
        failed |= err.checkError();
        return !failed && !in.closed && !out.closed && !err.closed;
    }

    // Java cannot reopen a standard descriptor, so a tool that closes its stream must not close that.
    private static final class Input extends BufferedInputStream {
        private boolean closed;

        Input() {
            super(new FileInputStream(FileDescriptor.in) {
                @Override
                public void close() {}
            });
        }

        void forget() {
            pos = 0;
            count = 0;
            markpos = -1;
        }

        @Override
        public void close() throws IOException {
            closed = true;
            super.close();
        }
    }

    private static final class Output extends PrintStream {
        private boolean closed;

        Output(FileDescriptor descriptor) {
            super(
                    new BufferedOutputStream(new FileOutputStream(descriptor) {
                        @Override
                        public void close() {}
                    }),
                    true,
                    UTF_8);
        }

        @Override
        public void close() {
            closed = true;
            super.close();
        }
    }
}
