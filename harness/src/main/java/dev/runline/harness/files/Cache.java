package dev.runline.harness.files;

import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.Callable;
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

    /**
     * A folder of executable files, made on first use. The name must change with the content, since a folder that
     * exists is taken as complete.
     */
    public static Path executables(String name, Callable<Map<String, byte[]>> files) throws IOException {
        Path folder = root().resolve(name);
        if (Files.isDirectory(folder)) {
            return folder;
        }
        Path draft = Files.createDirectories(root().resolve(AtomicFile.draftName()));
        try {
            for (var file : files.call().entrySet()) {
                Path path = Files.write(draft.resolve(file.getKey()), file.getValue());
                Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
            Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
        } catch (Exception e) {
            if (!Files.isDirectory(folder)) {
                throw e instanceof IOException failure ? failure : new IOException(e);
            }
        } finally {
            FileTrees.delete(draft);
        }
        return folder;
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
        return usual.isAbsolute()
                        && (usual.toFile().isDirectory() || usual.toFile().mkdirs())
                        && Files.isWritable(usual)
                ? usual
                : temporary();
    }

    /** For a user without a home. What is in it gets run, so it must be that user's alone. */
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
