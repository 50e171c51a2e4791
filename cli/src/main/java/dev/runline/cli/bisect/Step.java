package dev.runline.cli.bisect;

import dev.runline.cli.tree.NightlySettings;
import java.util.List;

/** The two commands that run a tree's tests. */
enum Step {
    CHECK("tests", "test"),
    PROGRAMS("programs", "test-suite");

    private final String key;
    private final String usual;

    Step(String key, String usual) {
        this.key = key;
        this.usual = usual;
    }

    /** From the tree's root. */
    List<String> folders(NightlySettings settings) {
        return settings.first(table -> table.strings(key)).orElse(List.of(usual));
    }
}
