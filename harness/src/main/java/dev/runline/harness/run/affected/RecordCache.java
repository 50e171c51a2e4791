package dev.runline.harness.run.affected;

import dev.runline.harness.process.FileStatus;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The records, and what files are known to hold. Runs that follow each other in one process may share it. */
public final class RecordCache {
    private record Loaded(InputRecord record, FileStatus status) {}

    final FileStates files = new FileStates();
    final InputMaker maker = new InputMaker(files);

    private final long madeNanos = System.nanoTime();
    private final Map<Path, Loaded> loaded = new HashMap<>();
    private final @Nullable ChangeWatcher watcher;
    private long origin;

    public RecordCache() {
        this.watcher = null;
    }

    /** The watcher is told of every file that a test uses. */
    public RecordCache(ChangeWatcher watcher) {
        this.watcher = watcher;
    }

    /** An empty record if the file is missing or cannot be trusted. */
    InputRecord read(Path file, Diagnostics diagnostics) {
        FileStatus status = FileStatus.of(file.toString());
        Loaded known = loaded.remove(file);
        if (known != null && known.status().equals(status)) {
            return known.record();
        }
        origin = origin != 0 ? origin : Origin.hash();
        try {
            InputRecord record = status.exists() ? InputRecord.read(file, origin) : new InputRecord(origin);
            if (watcher != null) {
                watcher.add(record);
            }
            return record;
        } catch (IOException e) {
            diagnostics.warning(Places.show(file) + ": " + Places.reason(e) + "; all tests run, and are recorded anew");
            return new InputRecord(origin);
        }
    }

    void write(Path file, InputRecord record) throws IOException {
        record.write(file);
        loaded.put(file, new Loaded(record, FileStatus.of(file.toString())));
    }

    void saw(Footprint footprint) {
        if (watcher != null) {
            watcher.add(footprint);
        }
    }

    /** Or a file that was written just before the run would seem to have changed during it. */
    void awaitSettledFiles() {
        FileStatus.awaitTick(watcher == null ? madeNanos : watcher.lastChangeNanos());
    }
}
