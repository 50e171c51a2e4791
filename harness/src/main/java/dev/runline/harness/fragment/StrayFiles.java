package dev.runline.harness.fragment;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;

/**
 * The files that tests write in a working folder that runline cannot empty, such as a build tree's. One that a RUN line
 * names, and that appears during the run, is recorded; the next run moves it aside unless someone has changed it since.
 */
final class StrayFiles {
    private static final String SEPARATORS = " \t\n<>|&;()='\"";

    private final Path directory;
    private final Path scratch;
    private final Path record;
    private final Set<String> seen = new HashSet<>();
    private final List<String> absent = new ArrayList<>();

    StrayFiles(Path directory, Path scratch) {
        this.directory = directory;
        this.scratch = scratch;
        this.record = scratch.resolve(".strays");
    }

    synchronized void watch(String commandLine) {
        for (var words = new StringTokenizer(commandLine, SEPARATORS); words.hasMoreTokens(); ) {
            String word = words.nextToken();
            if (word.charAt(0) != '/'
                    && word.charAt(0) != '-'
                    && !word.contains("..")
                    && seen.add(word)
                    && !exists(word)) {
                absent.add(word);
            }
        }
    }

    synchronized void record() throws IOException {
        var lines = new StringBuilder();
        for (String name : absent) {
            if (exists(name)) {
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

    private long time(String name) {
        return new File(directory.toFile(), name).lastModified();
    }
}
