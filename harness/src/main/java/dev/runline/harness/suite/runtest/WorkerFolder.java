package dev.runline.harness.suite.runtest;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A worker's stand-in for the folder that runtest would be run in. Tests find {@code ./tool} and {@code ../../tool} there,
 * and what they write is out of the other workers' way.
 */
final class WorkerFolder {
    private static final int LEVELS_ABOVE = 2;
    private static final long MAX_COPIED = 256 << 10;

    /** Where suites write. One that an earlier runtest left must not be shared. */
    private static final Set<String> SCRATCH = Set.of("tmp", "tmpdir", "Output", "outputs");

    private WorkerFolder() {}

    /** Fills {@code top}, and returns the working folder in it. */
    static Path make(Path top, Launch launch) throws IOException {
        Path build = launch.build();
        Path folder = Files.createDirectories(top);
        for (int level = Math.max(0, build.getNameCount() - LEVELS_ABOVE); level < build.getNameCount(); level++) {
            Path real = level == 0 ? build.getRoot() : build.getRoot().resolve(build.subpath(0, level));
            // runtest cannot start in a folder whose name means something to Tcl.
            Path inner = Files.createDirectory(
                    folder.resolve(build.getName(level).toString().replaceAll("[^\\w.+-]", "_")));
            for (Path entry : entries(real)) {
                if (!Files.exists(folder.resolve(entry.getFileName()), LinkOption.NOFOLLOW_LINKS)) {
                    Files.createSymbolicLink(folder.resolve(entry.getFileName()), entry);
                }
            }
            folder = inner;
        }
        Set<String> own = Set.of(Site.NAME, launch.tool() + ".sum", launch.tool() + ".log", "dbg.log");
        for (Path entry : entries(build)) {
            if (!own.contains(String.valueOf(entry.getFileName()))
                    && !entry.equals(launch.workspace().out())) {
                mirror(entry, folder.resolve(entry.getFileName()));
            }
        }
        try (InputStream script = requireNonNull(WorkerFolder.class.getResourceAsStream("worker.tcl"))) {
            Files.copy(script, folder.resolve(Site.NAME));
        }
        return folder;
    }

    private static void mirror(Path entry, Path copy) throws IOException {
        File file = entry.toFile();
        if (file.isDirectory() && SCRATCH.contains(file.getName())) {
            Files.createDirectory(copy);
        } else if (file.isFile() && file.canRead() && !file.canExecute() && file.length() <= MAX_COPIED) {
            Files.copy(entry, copy, StandardCopyOption.COPY_ATTRIBUTES);
        } else {
            Files.createSymbolicLink(copy, entry);
        }
    }

    private static List<Path> entries(Path folder) throws IOException {
        if (!Files.isReadable(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
