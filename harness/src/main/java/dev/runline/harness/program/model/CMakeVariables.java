package dev.runline.harness.program.model;

import dev.runline.harness.support.text.Places;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The CMake variables that the user has set. It notes which are read, so that a misspelt one does not go unnoticed. */
public final class CMakeVariables {
    /** Cache and toolchain files set these for CMake's own searches and checks, which change no program. */
    private static final String FOR_CMAKE_ALONE =
            "CMAKE_(CURRENT_|FIND_|TRY_COMPILE_|SYSTEM_|AR$|RANLIB$).*|BENCHMARK_ENABLE_TESTING";

    private final Map<String, String> values = new TreeMap<>();
    private final Set<String> read = new HashSet<>();

    /** Where each variable that should be read was set, as a message names it. */
    private final Map<String, String> origins = new TreeMap<>();

    public CMakeVariables(Map<String, String> given) {
        values.putAll(given);
        given.keySet().forEach(name -> origins.put(name, "-D" + name));
    }

    public Optional<String> get(String name) {
        noteRead(name);
        return Optional.ofNullable(values.get(name));
    }

    /** For those that a cache file sets. */
    public void putAll(Map<String, String> more, Path file) {
        values.putAll(more);
        more.keySet().stream()
                .filter(name -> !name.matches(FOR_CMAKE_ALONE))
                .forEach(name -> origins.putIfAbsent(name, Places.show(file) + ": " + name));
    }

    public Map<String, String> all() {
        return Collections.unmodifiableMap(values);
    }

    public void noteRead(String name) {
        read.add(name);
    }

    /** Each with the place where it was set. */
    public List<String> unread() {
        return origins.entrySet().stream()
                .filter(origin -> !read.contains(origin.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }
}
