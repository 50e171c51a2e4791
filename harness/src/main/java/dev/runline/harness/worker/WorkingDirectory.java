package dev.runline.harness.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Java reads the working folder once, at start-up. This tells both of its file APIs of a change. */
final class WorkingDirectory {
    /** A private field of the JDK's. JNI checks nothing, so {@link #of} does. */
    private record Slot(Object owner, Field field) {
        static Slot of(Object owner, String className, String name, Class<?> type) throws ReflectiveOperationException {
            Field field = Class.forName(className).getDeclaredField(name);
            if (!field.getDeclaringClass().isInstance(owner)
                    || Modifier.isStatic(field.getModifiers())
                    || !field.getType().equals(type)) {
                throw new NoSuchFieldException(name);
            }
            return new Slot(owner, field);
        }
    }

    private final @Nullable Slot ofPaths;
    private final @Nullable Slot ofFiles;
    private Path current = Path.of("").toAbsolutePath();

    private WorkingDirectory(@Nullable Slot ofPaths, @Nullable Slot ofFiles) {
        this.ofPaths = ofPaths;
        this.ofFiles = ofFiles;
    }

    /** Needs the native parts to be loaded. */
    static WorkingDirectory find() {
        try {
            Field files = File.class.getDeclaredField(Runtime.version().feature() < 21 ? "fs" : "FS");
            if (!Modifier.isStatic(files.getModifiers()) || files.getType().isPrimitive()) {
                throw new NoSuchFieldException(files.getName());
            }
            return new WorkingDirectory(
                    Slot.of(FileSystems.getDefault(), "sun.nio.fs.UnixFileSystem", "defaultDirectory", byte[].class),
                    Slot.of(getStatic(File.class, files), "java.io.UnixFileSystem", "userDir", String.class));
        } catch (ReflectiveOperationException otherInsides) {
            return new WorkingDirectory(null, null);
        }
    }

    /** Returns false on a JDK whose insides differ. The worker then serves only the folder that it started in. */
    boolean follow(Path directory) throws IOException {
        if (ofPaths == null || ofFiles == null) {
            return false;
        }
        if (!directory.equals(current)) {
            current = directory;
            String name = directory.toRealPath().toString();
            put(ofPaths.owner(), ofPaths.field(), name.getBytes(UTF_8));
            put(ofFiles.owner(), ofFiles.field(), name);
            System.setProperty("user.dir", name);
        }
        return true;
    }

    private static native Object getStatic(Class<?> owner, Field field);

    private static native void put(Object target, Field field, Object value);
}
