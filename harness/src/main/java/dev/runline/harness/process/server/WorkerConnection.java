package dev.runline.harness.process.server;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.Posix;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A worker's side of its link to the runner: takes commands, and lends each the process's streams and folder. */
public final class WorkerConnection {
    private static final int ENOENT = 2;

    private final int control;
    private final int nothing;
    private @Nullable Descriptor connection;

    /** A command, whose stdin, stdout and stderr are now descriptors 0, 1 and 2. */
    public record Job(String locator, List<String> arguments, Path directory) {}

    /** Takes over the control socket from stdin, and tells the runner that this worker is ready. */
    public WorkerConnection() throws IOException {
        if (NativeParts.folder().isEmpty()) {
            throw new IOException(NativeParts.absence().orElseThrow());
        }
        Posix.adoptOrphans();
        control = Posix.check(Posix.duplicate(0));
        nothing = Descriptor.open(Path.of("/dev/null"), Channel.Mode.APPEND).number();
        Posix.check(Posix.write(control, new byte[1], 0, 1));
    }

    /** Empty when the runner has gone. */
    public Optional<Job> next() throws IOException {
        int[] fds = new int[4];
        if (Posix.receive(control, fds) != Protocol.RUN) {
            return Optional.empty();
        }
        connection = new Descriptor(fds[0], false);
        Protocol.Request request = Protocol.readRequest(connection);
        for (int stream = 0; stream < 3; stream++) {
            Posix.check(Posix.duplicateOnto(fds[stream + 1], stream));
            Posix.close(fds[stream + 1]);
        }
        Posix.check(Posix.changeDirectory(Utf8.encode(request.directory())));
        return Optional.of(new Job(request.target(), request.arguments(), Path.of(request.directory())));
    }

    /** Whether the tool has left a process behind. */
    public boolean hasChildren() {
        return Posix.hasChildren();
    }

    /** Ends the command, for a worker that can take another. */
    public void finish(Exit exit) throws IOException {
        reply(Protocol.reply(0, exit));
    }

    /** Says that the tool could not be loaded, which is no exit status of the tool's. */
    public void refuse() throws IOException {
        reply(Protocol.reply(ENOENT, Exit.SUCCESS));
    }

    private void reply(byte[] reply) throws IOException {
        // Let go of the streams first: the next stage of a pipeline waits for their end.
        for (int stream = 0; stream < 3; stream++) {
            Posix.check(Posix.duplicateOnto(nothing, stream));
        }
        try (Descriptor runner = requireNonNull(connection)) {
            runner.output().write(reply);
        }
    }

    /** Ends this process as a crash, so that {@code not} does not take it for a mere failure. */
    public static void abort() {
        if (NativeParts.folder().isPresent()) {
            Posix.abort();
        }
        Runtime.getRuntime().halt(Exit.killedBy(Exit.SIGABRT).code());
    }
}
