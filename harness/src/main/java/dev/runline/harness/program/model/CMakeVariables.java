package dev.runline.harness.program.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The CMake variables that the user has set. It notes which are read, so that a misspelt one does not go unnoticed. */
public final class CMakeVariables {
    private final Map<String, String> values = new TreeMap<>();
    private final Set<String> unread = new TreeSet<>();

    public CMakeVariables(Map<String, String> given) {
        values.putAll(given);
        unread.addAll(given.keySet());
    }

    public Optional<String> get(String name) {
        noteRead(name);
        return Optional.ofNullable(values.get(name));
    }

    /** For those that a cache file sets. */
    public void putAll(Map<String, String> more) {
        values.putAll(more);
    }

    public Map<String, String> all() {
        return Collections.unmodifiableMap(values);
    }

    public void noteRead(String name) {
        unread.remove(name);
    }

    public List<String> unread() {
        return List.copyOf(unread);
    }
}
