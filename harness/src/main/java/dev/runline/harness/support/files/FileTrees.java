package dev.runline.harness.support.files;

import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Whole folders. Symbolic links are never followed. */
public final class FileTrees {
    public static final int MAX_DEPTH = 200;

    /** Looks at a file or folder, and says whether a walk goes on below it. */
    public interface Visitor {
        boolean enter(Path entry) throws IOException;
    }

    private FileTrees() {}

    /** Visits what is below a folder in the order of the names, apart from hidden entries and runline's own output. */
    public static void walk(Path folder, Visitor visitor) {
        if (folder.getNameCount() > MAX_DEPTH) {
            throw BadInputException.in(folder, "folders nest deeper than the limit of " + MAX_DEPTH);
        }
        try {
            for (String name : names(folder)) {
                Path entry = folder.resolve(name);
                boolean isFolder = Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
                if (!name.startsWith(".")
                        && !(isFolder && OutputFolders.isOutput(entry))
                        && visitor.enter(entry)
                        && isFolder) {
                    walk(entry, visitor);
                }
            }
        } catch (IOException e) {
            throw BadInputException.in(folder, "search the folder", e);
        }
    }

    /** Removes a file or a folder if it is there, even one whose write permission a test took away. */
    public static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            if (!Files.isWritable(path) || !Files.isReadable(path) || !Files.isExecutable(path)) {
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
            }
            // As paths, which keep the bytes of a name that is not text.
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    delete(entry);
                }
            }
        }
        Files.deleteIfExists(path);
    }

    /** The names in a folder, sorted. */
    public static List<String> names(Path folder) throws IOException {
        String[] names = folder.toFile().list();
        if (names == null) {
            // Only the newer API says why.
            try (Stream<Path> entries = Files.list(folder)) {
                return entries.map(entry -> String.valueOf(entry.getFileName()))
                        .sorted()
                        .toList();
            }
        }
        Arrays.sort(names);
        return Arrays.asList(names);
    }

    /** Whether the folder is a symbolic link to one of the folders that lead to it. */
    public static boolean loopsBack(Path folder) {
        try {
            for (Path above = folder.getParent();
                    above != null && Files.isSymbolicLink(folder);
                    above = above.getParent()) {
                if (above.toRealPath().startsWith(folder.toRealPath())) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw BadInputException.in(folder, "follow the link", e);
        }
    }
}
