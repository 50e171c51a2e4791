package dev.runline.harness.suite.runtest;

import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The little that runline must know of a {@code site.exp} before runtest reads it. It may hold any Tcl. */
record Site(Optional<String> tool, Optional<Path> sources) {
    static final String NAME = "site.exp";

    static boolean isIn(Path folder) {
        return folder.resolve(NAME).toFile().isFile();
    }

    static Site in(Path folder) {
        if (!isIn(folder)) {
            return new Site(Optional.empty(), Optional.empty());
        }
        List<String> lines = TextFile.lines(TextFile.read(folder.resolve(NAME)));
        return new Site(
                literal(lines, "tool"),
                literal(lines, "srcdir").map(path -> folder.resolve(path).normalize()));
    }

    private static Optional<String> literal(List<String> lines, String variable) {
        Pattern set =
                Pattern.compile("\\s*set\\s+(?:::)?" + variable + "\\s+[\"{]?([^\"{}$\\[;\\x00]+?)[\"}]?\\s*(?:;.*)?");
        return lines.stream()
                .map(set::matcher)
                .filter(Matcher::matches)
                .map(line -> line.group(1))
                .reduce((earlier, later) -> later);
    }
}
