package dev.runline.harness.support.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.text.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A lock that the kernel holds for this process, and so frees however the process ends. */
public final class LockFile implements Closeable {
    /** A file lock belongs to the whole process, and closing any channel of the file drops it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private LockFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /**
     * Empty if someone else has it. The file then names the process that took it last.
     *
     * @param slot from 1, for a lock that only excludes the same slot and 0; 0 excludes all
     */
    public static Optional<LockFile> tryTake(Path named, int slot) throws IOException {
        Path file = Files.createDirectories(named.toAbsolutePath().resolveSibling(""))
                .toRealPath()
                .resolve(named.getFileName());
        if (!HELD.add(file)) {
            return Optional.empty();
        }
        FileChannel channel = null;
        boolean taken = false;
        try {
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock(slot, slot == 0 ? Long.MAX_VALUE : 1, false) == null) {
                return Optional.empty();
            }
            channel.truncate(0).write(UTF_8.encode(Files.readSymbolicLink(Path.of("/proc/self")) + "\n"));
            taken = true;
            return Optional.of(new LockFile(file, channel));
        } finally {
            if (!taken) {
                release(file, channel);
            }
        }
    }

    /** Throws {@link BadInputException} if {@code holder}, such as "another nightly", has it. */
    public static LockFile take(Path file, String holder) {
        try {
            Optional<LockFile> lock = tryTake(file, 0);
            if (lock.isEmpty()) {
                throw BadInputException.in(
                        file,
                        holder + " is already running (process "
                                + Files.readString(file, ISO_8859_1).strip() + ") and holds this lock");
            }
            return lock.get();
        } catch (IOException e) {
            throw BadInputException.in(file, "take the lock", e);
        }
    }

    @Override
    public void close() throws IOException {
        release(file, channel);
    }

    private static void release(Path file, @Nullable FileChannel channel) throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(file);
        }
    }
}
