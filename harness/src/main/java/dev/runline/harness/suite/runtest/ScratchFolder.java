package dev.runline.harness.suite.runtest;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.LockFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** The folder of a run's workers. It is locked while the run lives, so a later run can remove one that a killed run left. */
final class ScratchFolder implements Closeable {
    private static final String LOCK = "workers.lock";

    private final Path path;
    private final LockFile lock;

    ScratchFolder(Path parent, String prefix) throws IOException {
        path = Files.createTempDirectory(parent, prefix);
        lock = LockFile.take(path.resolve(LOCK), "another run");
        for (String name : FileTrees.names(parent)) {
            if (name.startsWith(prefix)) {
                removeIfAbandoned(parent.resolve(name));
            }
        }
    }

    private void removeIfAbandoned(Path other) {
        try {
            // The lock's file is empty until its run has taken it.
            if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
                    && Files.getOwner(other).equals(Files.getOwner(path))
                    && other.resolve(LOCK).toFile().length() > 0) {
                Optional<LockFile> free = LockFile.tryTake(other.resolve(LOCK), 0);
                if (free.isPresent()) {
                    remove(other, free.get());
                }
            }
        } catch (IOException leftToALaterRun) {
            // Its run may be removing it just now.
        }
    }

    /** On NFS a folder cannot be removed while a file in it is open. */
    private static void remove(Path folder, LockFile lock) throws IOException {
        try (lock) {
            for (String name : FileTrees.names(folder)) {
                if (!name.equals(LOCK)) {
                    FileTrees.delete(folder.resolve(name));
                }
            }
            Files.delete(folder.resolve(LOCK));
        }
        Files.deleteIfExists(folder);
    }

    Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(path.resolve(LOCK))) {
            remove(path, lock);
        } else {
            lock.close();
        }
    }
}
