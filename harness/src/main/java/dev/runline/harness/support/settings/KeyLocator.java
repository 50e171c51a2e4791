package dev.runline.harness.support.settings;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where a key is written. The parser keeps no positions, and they are needed only for an error. */
final class KeyLocator {
    record Position(int line, int column) {}

    private KeyLocator() {}

    /** The place of the last part of {@code path} that can be found, each being looked for after the one before. */
    static Position find(String source, List<String> path) {
        int found = 0;
        for (String key : path) {
            // A key starts a line, a header, an inline table's entry or a dotted key's part.
            Matcher use = Pattern.compile(
                            "(?m)^(?:[^#\\n]*?[\\[{,.])??[ \\t]*([\"']?" + Pattern.quote(key) + "[\"']?)[ \\t]*[=.\\]]")
                    .matcher(source);
            while (use.find()) {
                if (use.start(1) >= found) {
                    found = use.start(1);
                    break;
                }
            }
        }
        String before = source.substring(0, found);
        return new Position((int) before.chars().filter(c -> c == '\n').count() + 1, found - before.lastIndexOf('\n'));
    }
}
