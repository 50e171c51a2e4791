package dev.runline.harness.support.files;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where programs that runline unpacks or writes for itself are kept between runs. */
public final class Cache {
    /** Names the cache for the JVMs that runline starts. */
    public static final String PROPERTY = "runline.cache";

    private static @Nullable Path root;

    private Cache() {}

    public static synchronized Path root() {
        if (root == null) {
            root = choose();
        }
        return root;
    }

    /** A folder of executable files, made on first use and mended if one is damaged. The name must change with the content. */
    public static Path executables(String name, Map<String, byte[]> files) throws IOException {
        Path folder = root().resolve(name);
        for (var each : files.entrySet()) {
            var file = new File(folder.toFile(), each.getKey());
            if (file.length() != each.getValue().length || !file.canExecute()) {
                write(file.toPath(), each.getValue());
                if (!file.canExecute()) {
                    throw BadInputException.in(
                            root(),
                            "programs cannot be run from this cache, as on a file system that is"
                                    + " mounted noexec; set RUNLINE_CACHE to another folder");
                }
            }
        }
        return folder;
    }

    /** The file appears whole and executable, since another process may be about to run it. */
    private static void write(Path executable, byte[] content) throws IOException {
        Path draft = Files.createDirectories(executable.resolveSibling("")).resolve(AtomicFile.draftName());
        try {
            Files.setPosixFilePermissions(Files.write(draft, content), PosixFilePermissions.fromString("rwxr-xr-x"));
            Files.move(draft, executable, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static boolean canRunFrom(Path folder) {
        File probe = folder.resolve(".executable").toFile();
        try {
            if (!probe.canExecute()) {
                write(probe.toPath(), new byte[0]);
            }
            return probe.canExecute() && Files.isWritable(folder);
        } catch (IOException unwritable) {
            return false;
        }
    }

    private static Path choose() {
        String named = System.getProperty(PROPERTY, variable("RUNLINE_CACHE"));
        if (!named.isEmpty()) {
            return Path.of(named).toAbsolutePath();
        }
        String home = variable("HOME").isEmpty() ? System.getProperty("user.home") : variable("HOME");
        Path caches =
                variable("XDG_CACHE_HOME").isEmpty() ? Path.of(home, ".cache") : Path.of(variable("XDG_CACHE_HOME"));
        Path usual = caches.resolve("runline");
        return usual.isAbsolute() && canRunFrom(usual) ? usual : temporary();
    }

    /** For a user without a home that programs can be run from. What is in it gets run, so it must be that user's alone. */
    private static Path temporary() {
        try {
            Object user = Files.getAttribute(Path.of("/proc/self"), "unix:uid");
            Path folder = Path.of(System.getProperty("java.io.tmpdir"), "runline-cache-" + user);
            var ownerOnly = PosixFilePermissions.fromString("rwx------");
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(ownerOnly));
            if (user.equals(Files.getAttribute(folder, "unix:uid", LinkOption.NOFOLLOW_LINKS))
                    && ownerOnly.equals(Files.getPosixFilePermissions(folder, LinkOption.NOFOLLOW_LINKS))) {
                return folder;
            }
            throw BadInputException.in(
                    folder, "others can write to this cache; set RUNLINE_CACHE to a folder of yours");
        } catch (IOException e) {
            throw new BadInputException("no writable cache folder (" + Places.describe(e) + "); set RUNLINE_CACHE", e);
        }
    }

    private static String variable(String name) {
        String value = System.getenv(name);
        return value == null ? "" : value;
    }
}
