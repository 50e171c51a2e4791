package dev.runline.harness.process;

import dev.runline.harness.support.text.Utf8;
import java.io.File;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A command's environment variables. Immutable, and cheap to compare and to send, since most commands share one. */
public final class Environment {
    /** lit sets this to the running test's name. */
    public static final String TEST_NAME = "LIT_CURRENT_TESTCASE";

    /** These differ from test to test. They are kept apart, so that tests still share fork servers and workers. */
    private static final List<String> PER_TEST = List.of(TEST_NAME, "PWD");

    private final SortedMap<String, String> shared;
    private final byte[] encoded;
    private final int hash;
    private final SortedMap<String, String> own;

    public Environment(Map<String, String> variables) {
        shared = new TreeMap<>(variables);
        own = new TreeMap<>();
        for (String name : PER_TEST) {
            if (shared.containsKey(name)) {
                own.put(name, shared.remove(name));
            }
        }
        encoded = encode(shared);
        hash = Arrays.hashCode(encoded);
    }

    private Environment(Environment other, SortedMap<String, String> own) {
        this.shared = other.shared;
        this.encoded = other.encoded;
        this.hash = other.hash;
        this.own = own;
    }

    public Optional<String> get(String name) {
        return Optional.ofNullable(own.containsKey(name) ? own.get(name) : shared.get(name));
    }

    /** Sorted by name. */
    public Map<String, String> variables() {

        // A view, since each built-in command gets one and most only look up a name or two.
        return new AbstractMap<>() {
            @Override
            public @Nullable String get(Object key) {
                return own.containsKey(key) ? own.get(key) : shared.get(key);
            }

            @Override
            public boolean containsKey(Object key) {
                return get(key) != null;
            }

            @Override
            public Set<Map.Entry<String, String>> entrySet() {
                var all = new TreeMap<>(shared);
                all.putAll(own);
                return Collections.unmodifiableMap(all).entrySet();
            }
        };
    }

    public Environment with(String name, String value) {
        if (!PER_TEST.contains(name)) {
            return with(Map.of(name, value));
        }
        var more = new TreeMap<>(own);
        more.put(name, value);
        return new Environment(this, more);
    }

    /** Without the variables that differ from test to test. */
    public Environment shared() {
        return own.isEmpty() ? this : new Environment(this, new TreeMap<>());
    }

    public Environment with(Map<String, String> more) {
        var all = new HashMap<>(variables());
        all.putAll(more);
        return new Environment(all);
    }

    public Environment without(String name) {

        var rest = new HashMap<>(variables());
        rest.remove(name);
        return new Environment(rest);
    }

    /** The first executable file of that name on PATH. Relative entries start from {@code directory}. */
    public Optional<Path> which(String name, Path directory) {
        return which(name, directory, null);
    }

    Optional<Path> which(String name, Path directory, @Nullable Consumer<File> tried) {
        if (name.isEmpty() || name.indexOf('\0') >= 0) {
            return Optional.empty();
        }
        for (String entry : get("PATH").orElse("/bin:/usr/bin").split(":", -1)) {
            File file = new File(entry.startsWith("/") ? new File(entry) : new File(directory.toFile(), entry), name);
            if (tried != null) {
                tried.accept(file);
            }
            if (file.isFile() && file.canExecute()) {
                return Optional.of(file.toPath());
            }
        }
        return Optional.empty();
    }

    /** Each variable as NAME=value and a NUL. */
    public byte[] encode() {
        if (own.isEmpty()) {
            return encoded;
        }
        byte[] last = encode(own);
        byte[] all = Arrays.copyOf(encoded, encoded.length + last.length);
        System.arraycopy(last, 0, all, encoded.length, last.length);
        return all;
    }

    private static byte[] encode(Map<String, String> variables) {
        var block = new StringBuilder();
        for (var variable : variables.entrySet()) {
            block.append(variable.getKey())
                    .append('=')
                    .append(variable.getValue())
                    .append('\0');
        }
        return Utf8.encode(block.toString());
    }

    public int size() {
        return shared.size() + own.size();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Environment that && own.equals(that.own) && Arrays.equals(encoded, that.encoded);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
