package dev.runline.harness.script;

import dev.runline.harness.text.TextFile;
import java.util.ArrayList;
import java.util.List;

/** A keyword, anywhere in a line, and the rest of that line. {@code column} is the keyword's, from 1. */
public record Directive(Keyword keyword, int line, int column, String value) {
    private static final Keyword[] KEYWORDS = Keyword.values();

    /** The first directive of each line, up to a bare {@code END.}. */
    public static List<Directive> scan(String text) {
        var found = new ArrayList<Directive>();
        char terminator = TextFile.terminator(text);
        // Searching for each keyword is far quicker than looking at each character, above all before the JIT is warm.
        int[] next = new int[KEYWORDS.length];
        for (int i = 0; i < next.length; i++) {
            next[i] = text.indexOf(KEYWORDS[i].spelling());
        }
        int line = 1;
        int lineStart = 0;
        for (int first = earliest(next); first >= 0; first = earliest(next)) {
            int at = next[first];
            int lineEnd;
            while ((lineEnd = text.indexOf(terminator, lineStart)) >= 0 && lineEnd < at) {
                lineStart = lineEnd + 1;
                line++;
            }
            lineEnd = lineEnd < 0 ? text.length() : lineEnd;
            Keyword keyword = KEYWORDS[first];
            String value =
                    text.substring(at + keyword.spelling().length(), lineEnd).stripTrailing();
            if (keyword != Keyword.END) {
                found.add(new Directive(keyword, line, at - lineStart + 1, value));
            } else if (value.isEmpty()) {
                break;
            }
            for (int i = 0; i < next.length; i++) {
                next[i] = next[i] >= 0 && next[i] < lineEnd ? text.indexOf(KEYWORDS[i].spelling(), lineEnd) : next[i];
            }
        }
        return found;
    }

    private static int earliest(int[] positions) {
        int earliest = -1;
        for (int i = 0; i < positions.length; i++) {
            if (positions[i] >= 0 && (earliest < 0 || positions[i] < positions[earliest])) {
                earliest = i;
            }
        }
        return earliest;
    }
}
