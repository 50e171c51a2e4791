package dev.runline.harness.suite.lit;

import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.Posix;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.Utf8;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A Python that the launcher has started beside the JVM, since each takes half of a short run. The launcher knows the
 * command from a file that the last run left. The process is used only if this run would have given the same command.
 */
final class EarlyPython extends Process implements Runnable {
    /** The file for the launcher: a stamp and the command's words, each ended by NUL. */
    private static final String COMMAND_PROPERTY = "runline.python.command";

    /** From the launcher: the stamp, the process id, and the descriptors of its stdin and stdout. */
    private static final String STARTED_PROPERTY = "runline.python.started";

    private final int id;
    private final Descriptor requests;
    private final OutputStream input;
    private final Descriptor answers;
    private final Thread reaper = new Thread(this, "runline-python");
    private volatile int status = -1;

    private EarlyPython(String[] fields) {
        id = Integer.parseInt(fields[1]);
        requests = new Descriptor(Integer.parseInt(fields[2]), true);
        answers = new Descriptor(Integer.parseInt(fields[3]), true);
        input = new BufferedOutputStream(requests.output()) {
            @Override
            public void close() {
                requests.close();
            }
        };
        reaper.setDaemon(true);
        reaper.start();
    }

    /** Empty if the caller must start the command. There is only one. */
    static Optional<Process> take(List<String> command) throws IOException {
        String file = System.clearProperty(COMMAND_PROPERTY);
        if (file == null || NativeParts.folder().isEmpty()) {
            return Optional.empty();
        }
        String stamp = Integer.toHexString(command.hashCode());
        byte[] wanted = Utf8.encode(stamp + "\0" + String.join("\0", command) + "\0");
        boolean isOnFile = Arrays.equals(content(file), wanted);
        String[] fields = System.getProperty(STARTED_PROPERTY, "").split(" ", -1);
        if (fields.length == 4 && isPipe(fields[2]) && isPipe(fields[3])) {
            var early = new EarlyPython(fields);
            // The stamp is for a file that another run has replaced since the launcher read it.
            if (isOnFile && fields[0].equals(stamp) && !early.answers.awaitHangUp(0)) {
                return Optional.of(early);
            }
            early.requests.close();
            early.answers.close();
        }
        try {
            if (!isOnFile) {
                AtomicFile.write(Path.of(file), wanted);
            }
        } catch (IOException readOnly) {
            // Each run then starts its own.
        }
        return Optional.empty();
    }

    private static byte[] content(String file) {
        try (var in = new FileInputStream(file)) {
            return in.readAllBytes();
        } catch (IOException missing) {
            return new byte[0];
        }
    }

    /** A program that stands in for java may have closed it. */
    private static boolean isPipe(String descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd", descriptor))
                    .toString()
                    .startsWith("pipe:");
        } catch (IOException closed) {
            return false;
        }
    }

    @Override
    public void run() {
        status = Math.abs(Posix.await(id));
    }

    @Override
    public OutputStream getOutputStream() {
        return input;
    }

    @Override
    public InputStream getInputStream() {
        return answers.input();
    }

    /** It has this process's own. */
    @Override
    public InputStream getErrorStream() {
        return InputStream.nullInputStream();
    }

    @Override
    public int waitFor() throws InterruptedException {
        reaper.join();
        return status;
    }

    @Override
    public boolean waitFor(long timeout, TimeUnit unit) throws InterruptedException {
        unit.timedJoin(reaper, timeout);
        return !reaper.isAlive();
    }

    @Override
    public int exitValue() {
        if (reaper.isAlive()) {
            throw new IllegalThreadStateException("Python has not ended");
        }
        return status;
    }

    @Override
    public Stream<ProcessHandle> descendants() {
        return handle().stream().flatMap(ProcessHandle::descendants);
    }

    @Override
    public void destroy() {
        handle().ifPresent(ProcessHandle::destroyForcibly);
    }

    private Optional<ProcessHandle> handle() {
        return reaper.isAlive() ? ProcessHandle.of(id) : Optional.empty();
    }
}
