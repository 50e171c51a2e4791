package dev.runline.harness.fragment.bless;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import java.util.List;

/**
 * How the checks of one family of calls must be written, for the options that they give FileCheck.
 *
 * @param anchored whether a pattern must say itself where its line starts and ends
 * @param fullLines whether some call matches whole lines only
 * @param exact whether some call also counts the blanks around a pattern
 */
record CheckStyle(PatternBuilder.Escapes escapes, boolean anchored, boolean fullLines, boolean exact) {
    static CheckStyle of(PrefixGroup family, PatternBuilder.Escapes escapes) {
        List<FileCheckOptions> all =
                family.calls().stream().map(FileCheckCall::options).toList();
        return new CheckStyle(
                escapes,
                !all.stream().allMatch(options -> options.matchFullLines() && !options.strictWhitespace()),
                all.stream().anyMatch(FileCheckOptions::matchFullLines),
                all.stream().anyMatch(options -> options.matchFullLines() && options.strictWhitespace()));
    }

    PatternBuilder anywhere() {
        return new PatternBuilder(escapes);
    }

    PatternBuilder atStart() {
        return anchored ? anywhere().regex("^") : anywhere();
    }

    String toEnd(PatternBuilder pattern) {
        return (anchored ? pattern.regex("$") : pattern).pattern();
    }

    String wholeLine(String line) {
        return line.isBlank()
                ? anywhere().regex("^").text(line).regex("$").pattern()
                : toEnd(atStart().text(line));
    }
}
