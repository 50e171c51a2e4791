package dev.runline.harness.fragment;

import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.stream.Stream;

/**
 * The files that tests write in a working folder that runline cannot empty, such as a build tree's. One that a RUN line
 * names, and that appears while that test runs, is recorded; the next run moves it aside unless someone has changed it since.
 */
final class StrayFiles {
    private static final String SEPARATORS = " \t\n<>|&;()='\"";

    private final Path directory;
    private final Path scratch;
    private final Path record;
    private final Set<String> seen = new HashSet<>();

    /** The names that had no file at first, each with the time when the last test that names it ended. */
    private final Map<String, Long> absent = new HashMap<>();

    StrayFiles(Path directory, Path scratch) {
        this.directory = directory;
        this.scratch = scratch;
        this.record = scratch.resolve(".strays");
    }

    synchronized Closeable watch(List<RunLine> lines) {
        var named = new ArrayList<String>();
        for (RunLine line : lines) {
            for (var words = new StringTokenizer(line.text(), SEPARATORS); words.hasMoreTokens(); ) {
                String word = words.nextToken();
                if (word.charAt(0) != '/'
                        && word.charAt(0) != '-'
                        && !word.contains("..")
                        && (seen.add(word) ? !exists(word) : absent.containsKey(word))) {
                    absent.put(word, Long.MAX_VALUE);
                    named.add(word);
                }
            }
        }
        return () -> ended(named);
    }

    private synchronized void ended(List<String> named) {
        long now = System.currentTimeMillis();
        named.forEach(name -> absent.put(name, now));
    }

    synchronized void record() throws IOException {
        var lines = new StringBuilder();
        for (var entry : absent.entrySet()) {
            String name = entry.getKey();
            if (exists(name) && time(name) <= entry.getValue()) {
                lines.append(time(name)).append(' ').append(name).append('\n');
            }
        }
        seen.clear();
        absent.clear();
        if (lines.length() > 0) {
            Files.write(record, Utf8.encode(lines.toString()), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
    }

    void moveEarlierAside() throws IOException {
        if (!record.toFile().exists()) {
            return;
        }
        // Other shards may be starting in this folder too.
        try {
            List<String> lines = TextFile.lines(Utf8.decode(Files.readAllBytes(record)));
            Files.delete(record);
            for (String line : lines) {
                String name = line.substring(line.indexOf(' ') + 1);
                if (!name.contains("..") && exists(name) && line.equals(time(name) + " " + name)) {
                    Path aside =
                            Files.createDirectories(scratch.resolve("earlier")).resolve(name.replace('/', '_'));
                    FileTrees.delete(aside);
                    Files.move(new File(directory.toFile(), name).toPath(), aside);
                }
            }
        } catch (NoSuchFileException takenByAnotherShard) {
            // That shard does the rest.
        }
    }

    private boolean exists(String name) {
        return new File(directory.toFile(), name).exists();
    }

    /** Of a folder, that of the newest thing in it. */
    private long time(String name) throws IOException {
        try (Stream<Path> all = Files.walk(new File(directory.toFile(), name).toPath())) {
            return all.mapToLong(file -> file.toFile().lastModified()).max().orElseThrow();
        } catch (UncheckedIOException unreadable) {
            return Long.MAX_VALUE;
        }
    }
}
