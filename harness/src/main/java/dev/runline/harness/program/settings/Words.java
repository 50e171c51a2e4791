package dev.runline.harness.program.settings;

import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.settings.TomlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Flags and arguments in settings: a list of words, or one string that is split as a shell would. */
final class Words {
    private Words() {}

    /** {@code %S} stands for the folder of the file. */
    static Optional<List<String>> read(TomlTable table, String key) {
        Optional<List<String>> words = table.isString(key)
                ? Optional.of(ShellParser.words(table.requiredString(key))
                        .orElseThrow(() -> table.error(key, "'" + key + "' has an open quote")))
                : table.strings(key);
        if (words.orElse(List.of()).stream().anyMatch(word -> word.contains("\0"))) {
            throw table.error(key, "'" + key + "' cannot hold a NUL character");
        }
        return words.map(list -> list.stream()
                .map(word -> word.replace("%S", table.folder().toString()))
                .toList());
    }

    /** A command and its arguments; empty if the key is missing. */
    static List<String> command(TomlTable table, String key) {
        var words = new ArrayList<>(read(table, key).orElse(List.of()));
        if (!words.isEmpty()) {
            words.set(0, located(table, key, words.get(0)));
        }
        return words;
    }

    /** A tool with a slash in its name is found from the file that names it. */
    static String located(TomlTable table, String key, String tool) {
        return tool.contains("/") ? table.resolve(key, tool).toString() : tool;
    }
}
