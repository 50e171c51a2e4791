package dev.runline.harness.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Java reads the working folder once, at start-up. This tells both of its file APIs of a change. */
final class WorkingDirectory {
    private final boolean movable = set(Path.of("").toAbsolutePath());
    private Path current = Path.of("").toAbsolutePath();

    /** Returns false on a JDK whose insides differ. The worker then serves only the folder that it started in. */
    boolean follow(Path directory) throws IOException {
        if (movable && !directory.equals(current)) {
            current = directory;
            return set(directory.toRealPath());
        }
        return movable;
    }

    private static boolean set(Path directory) {
        try {
            field(Class.forName("sun.nio.fs.UnixFileSystem"), "defaultDirectory")
                    .set(FileSystems.getDefault(), directory.toString().getBytes(UTF_8));
            Object files = field(File.class, Runtime.version().feature() < 21 ? "fs" : "FS")
                    .get(null);
            field(files.getClass(), "userDir").set(files, directory.toString());
            System.setProperty("user.dir", directory.toString());
            return true;
        } catch (ReflectiveOperationException | RuntimeException e) {
            return false;
        }
    }

    private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
