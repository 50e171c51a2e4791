package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A line of Tcl that is neither blank nor a comment, with its continuations joined. */
record TclLine(Path file, int number, String text) {
    private static final int MAX_LENGTH = 100_000;

    static List<TclLine> read(Path file) {
        var lines = new ArrayList<TclLine>();
        var text = new StringBuilder();
        int number = 0;
        int start = 1;
        for (String line : TextFile.lines(TextFile.read(file) + "\n")) {
            number++;
            text.append(line.strip());
            if (text.length() > MAX_LENGTH) {
                throw BadInputException.at(
                        file, start, "the line is longer than the limit of " + MAX_LENGTH + " characters");
            } else if (line.endsWith("\\")) {
                text.setCharAt(text.length() - 1, ' ');
                continue;
            } else if (text.length() > 0 && text.charAt(0) != '#') {
                lines.add(new TclLine(file, start, text.toString().strip()));
            }
            text.setLength(0);
            start = number + 1;
        }
        return lines;
    }

    BadInputException refuse(String rule) {
        return BadInputException.at(
                file,
                number,
                "cannot run this Tcl: " + text.substring(0, Math.min(text.length(), 100)) + " (" + rule + ")");
    }
}
