package dev.runline.harness.fragment;

import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.files.FileTrees;
import java.io.Closeable;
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
    public static final String NAME = "Output";

    private final Path folder;
    private final String prefix;
    private final @Nullable StrayFiles strays;
    private @Nullable TreeSet<String> leftovers;

    /** {@code prefix} starts the name of each scratch file. {@code shared} is for a working folder that is not runline's. */
    public Scratch(Path parent, String prefix, boolean shared) {
        this.folder = parent.resolve(NAME);
        this.prefix = prefix;
        this.strays = shared ? new StrayFiles(parent, folder) : null;
    }

    /** The folder that holds {@code Output}. */
    public Path parent() {
        return folder.resolveSibling("");
    }

    /** What {@code %t} stands for. */
    public Path temporary(String file) {
        return folder.resolve(prefix + file + ".tmp");
    }

    /** Where the shell may keep its own files for a test, by adding an ending. No test's {@code %t*} finds them. */
    public Path base(String file) {
        return folder.resolve(prefix + file);
    }

    /** Removes what an earlier run of this test left, so that a stale file cannot make it pass. */
    public void clean(String file) throws IOException {
        for (String name : takeLeftovers(prefix + file + ".tmp")) {
            FileTrees.delete(folder.resolve(name));
        }
    }

    /** Removes what this test has written in this run too. */
    public void cleanAgain(String file) throws IOException {
        remove(temporary(file));
    }

    /** Removes every file whose path starts with the characters of this one. */
    public static void remove(Path temporary) throws IOException {
        Path folder = temporary.resolveSibling("");
        for (String name : Files.isDirectory(folder) ? FileTrees.names(folder) : List.<String>of()) {
            if (name.startsWith(String.valueOf(temporary.getFileName()))) {
                FileTrees.delete(folder.resolve(name));
            }
        }
    }

    /** To be called before a test runs these lines, and closed after. */
    public Closeable watch(List<RunLine> lines) {
        return strays == null ? () -> {} : strays.watch(lines);
    }

    // The folder is listed once, or a folder of many tests would take time by the square of their number.
    private synchronized List<String> takeLeftovers(String start) throws IOException {
        // Each time, since a test may remove the folder.
        if (!folder.toFile().isDirectory()) {
            Files.createDirectories(folder);
        }
        if (leftovers == null) {
            if (strays != null) {
                strays.moveEarlierAside();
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

    /** Another run may use the folder from now on. */
    public synchronized void release() throws IOException {
        if (leftovers != null && strays != null) {
            strays.record();
        }
        leftovers = null;
    }
}
