package dev.runline.harness.fragment.bless;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which FileCheck variable stands for which value, one to one: in a function, or in the whole output of a call. */
final class CaptureNames {
    private final Map<String, String> byKey = new HashMap<>();
    private final Set<String> taken = new HashSet<>();

    /** The key that each variable holds at the line being written. */
    private final Map<String, String> held = new HashMap<>();

    Optional<String> of(String key) {
        return Optional.ofNullable(byKey.get(key));
    }

    boolean isTaken(String name) {
        return taken.contains(name);
    }

    boolean allows(String key, String name) {
        return name.equals(byKey.get(key)) || !(byKey.containsKey(key) || taken.contains(name));
    }

    void bind(String key, String name) {
        byKey.putIfAbsent(key, name);
        taken.add(name);
    }

    /** Records that the variable holds the value from here on, and returns whether it did already. */
    boolean hold(String key, String name) {
        return key.equals(held.put(name, key));
    }
}
