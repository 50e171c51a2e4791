package dev.runline.harness.fragment.lint;

import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file's text, by lines. */
record SourceLines(Path file, String text, List<String> lines) {
    static SourceLines read(Path file) {
        String text = TextFile.read(file);
        return new SourceLines(file, text, TextFile.lines(text));
    }

    /** Empty outside the file. */
    String line(int number) {
        return number >= 1 && number <= lines.size() ? lines.get(number - 1) : "";
    }

    /** A finding at the word, on this line or one that continues it; or else at the start of the line. */
    Finding at(int line, String word, String message) {
        Pattern whole = Pattern.compile("(?<![\\w%])" + Pattern.quote(word) + (word.endsWith(":") ? "" : "(?!\\w)"));
        for (int number = line;
                number == line || line(number - 1).stripTrailing().endsWith("\\");
                number++) {
            Matcher found = whole.matcher(line(number));
            if (found.find()) {
                return new Finding(file, number, found.start() + 1, message);
            }
        }
        return new Finding(file, line, Math.max(line(line).indexOf(word), 0) + 1, message);
    }
}
