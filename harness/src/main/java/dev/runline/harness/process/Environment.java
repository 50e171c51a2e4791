package dev.runline.harness.process;

import dev.runline.harness.text.Utf8;
import java.io.File;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A command's environment variables. Immutable, and cheap to compare and to send, since most commands share one. */
public final class Environment {
    /** lit sets this to the running test's name. It is kept apart, so that tests still share fork servers. */
    public static final String TEST_NAME = "LIT_CURRENT_TESTCASE";

    /** The launcher runs the JVM in a UTF-8 locale, and passes the user's own LC_ALL here ("" for none). */
    private static final String OUTER_LOCALE = "runline.LC_ALL";

    private final SortedMap<String, String> shared;
    private final byte[] encoded;
    private final int hash;
    private final @Nullable String testName;

    public Environment(Map<String, String> variables) {
        shared = new TreeMap<>(variables);
        testName = shared.remove(TEST_NAME);
        var block = new StringBuilder();
        for (var variable : shared.entrySet()) {
            block.append(variable.getKey())
                    .append('=')
                    .append(variable.getValue())
                    .append('\0');
        }
        encoded = Utf8.encode(block.toString());
        hash = Arrays.hashCode(encoded);
    }

    private Environment(Environment other, @Nullable String testName) {
        this.shared = other.shared;
        this.encoded = other.encoded;
        this.hash = other.hash;
        this.testName = testName;
    }

    /** The environment that the user gave runline. */
    public static Environment inherited() {
        var variables = new HashMap<>(System.getenv());
        String locale = System.getProperty(OUTER_LOCALE);
        if (locale != null) {
            variables.put("LC_ALL", locale);
            variables.remove("LC_ALL", "");
        }
        return new Environment(variables);
    }

    public Optional<String> get(String name) {
        return Optional.ofNullable(name.equals(TEST_NAME) ? testName : shared.get(name));
    }

    /** Sorted by name. */
    public Map<String, String> variables() {
        if (testName == null) {
            return Collections.unmodifiableMap(shared);
        }
        String name = testName;
        // A view, since each built-in command gets one and most only look up a name or two.
        return new AbstractMap<>() {
            @Override
            public @Nullable String get(Object key) {
                return key.equals(TEST_NAME) ? name : shared.get(key);
            }

            @Override
            public boolean containsKey(Object key) {
                return get(key) != null;
            }

            @Override
            public Set<Map.Entry<String, String>> entrySet() {
                var all = new TreeMap<>(shared);
                all.put(TEST_NAME, name);
                return Collections.unmodifiableMap(all).entrySet();
            }
        };
    }

    public Environment with(String name, String value) {
        return name.equals(TEST_NAME) ? new Environment(this, value) : with(Map.of(name, value));
    }

    public Environment with(Map<String, String> more) {
        var all = new HashMap<>(variables());
        all.putAll(more);
        return new Environment(all);
    }

    public Environment without(String name) {
        if (name.equals(TEST_NAME)) {
            return new Environment(this, null);
        }
        var rest = new HashMap<>(variables());
        rest.remove(name);
        return new Environment(rest);
    }

    /** The first executable file of that name on PATH. Relative entries start from {@code directory}. */
    public Optional<Path> which(String name, Path directory) {
        if (name.isEmpty() || name.indexOf('\0') >= 0) {
            return Optional.empty();
        }
        for (String entry : get("PATH").orElse("/bin:/usr/bin").split(":", -1)) {
            File file = new File(entry.startsWith("/") ? new File(entry) : new File(directory.toFile(), entry), name);
            if (file.isFile() && file.canExecute()) {
                return Optional.of(file.toPath());
            }
        }
        return Optional.empty();
    }

    /** Each variable as NAME=value and a NUL. */
    byte[] encode() {
        if (testName == null) {
            return encoded;
        }
        byte[] last = Utf8.encode(TEST_NAME + "=" + testName + "\0");
        byte[] all = Arrays.copyOf(encoded, encoded.length + last.length);
        System.arraycopy(last, 0, all, encoded.length, last.length);
        return all;
    }

    int size() {
        return shared.size() + (testName == null ? 0 : 1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Environment that
                && Objects.equals(testName, that.testName)
                && Arrays.equals(encoded, that.encoded);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
