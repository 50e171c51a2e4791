package dev.runline.harness.process.worker;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Collectors;

/** What a command can change in its JVM that a later one would see, or that only the JVM's end would carry out. */
public final class JvmState {
    private JvmState() {}

    /** Two are equal if nothing has changed between them. On a JDK whose insides differ, no two are. */
    static List<Object> now() {
        return List.of(settings(), nativeLibraries(), openFiles());
    }

    /** The part of it that loading code does not change. */
    @SuppressWarnings("removal")
    public static List<Object> settings() {
        var properties = new HashMap<>(System.getProperties());
        // The JDK sets this itself when it first needs the time zone.
        Object zone = properties.remove("user.timezone");
        var state = new ArrayList<Object>();
        state.add(properties);
        state.add(List.of(
                Locale.getDefault(),
                Locale.getDefault(Locale.Category.FORMAT),
                Locale.getDefault(Locale.Category.DISPLAY)));
        state.add(Optional.ofNullable(Thread.getDefaultUncaughtExceptionHandler()));
        try {
            state.add(JdkFields.ofClass("java.util.TimeZone", "defaultTimeZone") instanceof TimeZone set
                    && !set.getID().equals(zone));
            state.add(
                    JdkFields.ofClass("java.lang.ApplicationShutdownHooks", "hooks") instanceof Map<?, ?> hooks
                            ? new HashSet<>(hooks.keySet())
                            : new Object());
            // The JDK's own hooks, among them the one behind deleteOnExit.
            state.add(
                    JdkFields.ofClass("java.lang.Shutdown", "hooks") instanceof Object[] hooks
                            ? Arrays.asList(hooks.clone())
                            : new Object());

            state.add(System.getSecurityManager() != null);
        } catch (ReflectiveOperationException | UnsatisfiedLinkError otherInsidesOrNoWorker) {
            state.add(new Object());
        }
        return state;
    }

    /** Those that are not the JDK's. They keep their own state, and no second class loader can have them. */
    private static Object nativeLibraries() {
        String home = System.getProperty("java.home");
        try {
            return JdkFields.ofClass("jdk.internal.loader.NativeLibraries", "loadedLibraryNames")
                            instanceof Set<?> names
                    ? names.stream()
                            .map(String::valueOf)
                            .filter(name -> !name.startsWith(home))
                            .collect(Collectors.toSet())
                    : new Object();
        } catch (ReflectiveOperationException otherInsides) {
            return new Object();
        }
    }

    /** Other than those that code is loaded from. One that stays open cannot be executed, or is read again from a cache. */
    private static Object openFiles() {
        try {
            var code = new ArrayList<>(
                    List.of(Path.of(System.getProperty("java.home")).toRealPath(), Path.of("/dev"), Path.of("/proc")));
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                code.add(new File(entry).isFile() ? Path.of(entry).toRealPath() : Path.of("/dev"));
            }
            var files = new HashSet<Path>();
            for (String descriptor : requireNonNull(new File("/proc/self/fd").list())) {
                Path link = Path.of("/proc/self/fd", descriptor);
                if (Files.isRegularFile(link)) {
                    files.add(Files.readSymbolicLink(link));
                }
            }
            files.removeIf(file -> code.stream().anyMatch(file::startsWith));
            return files;
        } catch (IOException e) {
            return new Object();
        }
    }
}
