package dev.runline.harness.worker;

import java.lang.reflect.Field;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import static java.nio.charset.StandardCharsets.UTF_8;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystems;
/** Java reads the working folder once, at start-up. This tells both of its file APIs of a change. */
final class WorkingDirectory {
    private final boolean movable;
    private Path current = Path.of("").toAbsolutePath();

    /** Needs the native parts to be loaded. */
    WorkingDirectory() {
        movable = set(current);
    }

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
            Field files = File.class.getDeclaredField(Runtime.version().feature() < 21 ? "fs" : "FS");
            if (!Modifier.isStatic(files.getModifiers()) || files.getType().isPrimitive()) {
                return false;
            }
            String name = directory.toString();
            set(FileSystems.getDefault(), Class.forName("sun.nio.fs.UnixFileSystem"), "defaultDirectory", name.getBytes(UTF_8));
            set(getStatic(File.class, files), Class.forName("java.io.UnixFileSystem"), "userDir", name);
            System.setProperty("user.dir", name);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /** JNI checks nothing, so this does. */
    private static void set(Object target, Class<?> owner, String name, Object value) throws NoSuchFieldException {
        Field field = owner.getDeclaredField(name);
        if (!owner.isInstance(target) || Modifier.isStatic(field.getModifiers()) || !field.getType().isInstance(value)) {
            throw new NoSuchFieldException(name);
        }
        put(target, field, value);
    }

    private static native Object getStatic(Class<?> owner, Field field);

    private static native void put(Object target, Field field, Object value);
}
