package dev.runline.harness.run.affected;

import dev.runline.harness.support.text.Places;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The entries of some folders that have been made, written or removed. */
final class FolderEvents implements Closeable {
    private final WatchService service = FileSystems.getDefault().newWatchService();
    private final Consumer<String> warnings;
    private final Set<Path> pending = new HashSet<>();
    private boolean warned;

    FolderEvents(Consumer<String> warnings) throws IOException {
        this.warnings = warnings;
        // Also while tests run, since the service keeps only a few hundred events.
        var reader = new Thread(this::read, "runline-watch");
        reader.setDaemon(true);
        reader.start();
    }

    /** Does nothing for a folder that is not there. */
    void watch(Path folder) {
        try {
            folder.register(
                    service,
                    StandardWatchEventKinds.ENTRY_CREATE,
                    StandardWatchEventKinds.ENTRY_MODIFY,
                    StandardWatchEventKinds.ENTRY_DELETE);
        } catch (IOException e) {
            if (!warned && Files.isDirectory(folder) && Files.isReadable(folder)) {
                warned = true;
                warnings.accept("cannot watch " + Places.show(folder) + ", and perhaps more folders: "
                        + Places.reason(e) + "; raise fs.inotify.max_user_watches");
            }
        }
    }

    private void read() {
        try {
            while (true) {
                WatchKey key = service.take();
                var folder = (Path) key.watchable();
                for (WatchEvent<?> event : key.pollEvents()) {
                    // Where events were lost, the folder stands for its entries.
                    add(event.context() instanceof Path name ? folder.resolve(name) : folder);
                }
                if (!key.reset()) {
                    add(folder);
                }
            }
        } catch (InterruptedException | ClosedWatchServiceException closed) {
            // The watch is over.
        }
    }

    private synchronized void add(Path file) {
        pending.add(file);
        notifyAll();
    }

    /** Waits up to that long for the first. */
    synchronized List<Path> take(long nanos) throws InterruptedIOException {
        long end = System.nanoTime() + nanos;
        try {
            for (long left = nanos; left > 0 && pending.isEmpty(); left = end - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException("interrupted while watching");
        }
        var taken = new ArrayList<>(pending);
        pending.clear();
        return taken;
    }

    @Override
    public void close() throws IOException {
        service.close();
    }
}
