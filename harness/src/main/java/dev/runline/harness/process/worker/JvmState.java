package dev.runline.harness.process.worker;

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
final class JvmState {
    private JvmState() {}

    /** Two are equal if nothing has changed between them. On a JDK whose insides differ, no two are. */
    @SuppressWarnings("removal")
    static List<Object> now() {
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
            state.add(nativeLibraries());
            state.add(System.getSecurityManager() != null);
        } catch (ReflectiveOperationException otherInsides) {
            state.add(new Object());
        }
        return state;
    }

    /** Those that are not the JDK's. They keep their own state, and no second class loader can have them. */
    private static Object nativeLibraries() throws ReflectiveOperationException {
        String home = System.getProperty("java.home");
        return JdkFields.ofClass("jdk.internal.loader.NativeLibraries", "loadedLibraryNames") instanceof Set<?> names
                ? names.stream()
                        .map(String::valueOf)
                        .filter(name -> !name.startsWith(home))
                        .collect(Collectors.toSet())
                : new Object();
    }
}
