package dev.runline.harness.suite;

import dev.runline.harness.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps two runs out of one suite's scratch folder. The kernel frees it however the process ends. */
final class ScratchLock implements Closeable {
    static final String NAME = ".lock";

    private static final long POLL_MILLIS = 50;

    /** A file lock belongs to the whole process, and closing any channel of the file drops it. */
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private final Path file;
    private @Nullable FileChannel channel;

    private ScratchLock(Path file) {
        this.file = file;
    }

    /**
     * Waits until the folder is free.
     *
     * @param shard from 1, for a run that may go on beside the other shards; 0 for one that needs the whole folder
     */
    static ScratchLock take(Path folder, int shard, Diagnostics diagnostics) throws IOException {
        var lock = new ScratchLock(Files.createDirectories(folder).toRealPath().resolve(NAME));
        try {
            for (int polls = 0; !lock.tryTake(shard); polls++) {
                if (polls == 0) {
                    diagnostics.warning("waiting for another run that is using " + Places.show(folder));
                }
                Thread.sleep(POLL_MILLIS);
            }
            return lock;
        } catch (IOException | InterruptedException e) {
            lock.close();
            throw e instanceof IOException failure ? failure : new InterruptedIOException();
        }
    }

    private boolean tryTake(int shard) throws IOException {
        if (channel == null) {
            if (!OPEN.add(file)) {
                return false;
            }
            try {
                channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            } catch (IOException e) {
                OPEN.remove(file);
                throw e;
            }
        }
        return channel.tryLock(shard, shard == 0 ? Long.MAX_VALUE : 1, false) != null;
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            try {
                channel.close();
            } finally {
                OPEN.remove(file);
            }
        }
    }
}
