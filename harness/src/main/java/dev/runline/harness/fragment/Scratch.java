package dev.runline.harness.fragment;

import dev.runline.harness.files.FileTrees;
import dev.runline.harness.suite.Place;
import dev.runline.harness.suite.Suite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The {@code Output} folder that one source folder's tests write to. */
public final class Scratch {
    private final Place place;
    private final Path folder;
    private final String prefix;
    private @Nullable TreeSet<String> leftovers;

    /** {@code prefix} starts the name of each scratch file. */
    public Scratch(Place place, String prefix) {
        this.place = place;
        this.folder = place.output().resolve("Output");
        this.prefix = prefix;
    }

    /** What {@code %t} stands for. */
    public Path temporary(String file) {
        return folder.resolve(prefix + file + ".tmp");
    }

    /** Removes what an earlier run of this test left, so that a stale file cannot make it pass. */
    public void clean(String file) throws IOException {
        for (String name : takeLeftovers(prefix + file + ".tmp")) {
            FileTrees.delete(folder.resolve(name));
        }
    }

    /** Tests also write beside their scratch files. The folder is runline's own, unlike a lit suite's. */
    private void cleanWorkingFolder() throws IOException {
        for (String name : FileTrees.names(place.output())) {
            boolean kept = name.equals("Output")
                    || name.startsWith(".")
                    || place.source().resolve(name).toFile().isDirectory();
            if (!kept) {
                FileTrees.delete(place.output().resolve(name));
            }
        }
        for (String name : FileTrees.names(folder)) {
            if (!name.startsWith(prefix)) {
                FileTrees.delete(folder.resolve(name));
            }
        }
    }

    // The folder is listed once, or a folder of many tests would take time by the square of their number.
    private synchronized List<String> takeLeftovers(String start) throws IOException {
        if (leftovers == null) {
            if (!folder.toFile().mkdirs() && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            if (place.suite().kind() != Suite.Kind.LIT) {
                cleanWorkingFolder();
            }
            leftovers = new TreeSet<>(FileTrees.names(folder));
        }
        if (leftovers.isEmpty()) {
            return List.of();
        }
        Set<String> ours = leftovers.subSet(start, start + Character.MAX_VALUE);
        var names = new ArrayList<>(ours);
        ours.clear();
        return names;
    }
}
