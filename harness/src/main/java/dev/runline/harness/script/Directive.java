package dev.runline.harness.script;

import dev.runline.harness.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A keyword, anywhere in a line, and the rest of that line. {@code column} is the keyword's, from 1. */
public record Directive(Keyword keyword, int line, int column, String value) {
    private static final Keyword[] KEYWORDS = Keyword.values();

    /** The first directive of each line, up to a bare {@code END.}. */
    public static List<Directive> scan(String text) {
        var found = new ArrayList<Directive>();
        char terminator = TextFile.terminator(text);
        char[] chars = text.toCharArray();
        int line = 1;
        int lineStart = 0;
        for (int at = nextMark(chars, 0, terminator); at < chars.length; at = nextMark(chars, at + 1, terminator)) {
            if (chars[at] == terminator) {
                line++;
                lineStart = at + 1;
                continue;
            }
            Keyword keyword = endingAt(text, at);
            if (keyword == null) {
                continue;
            }
            int end = text.indexOf(terminator, at);
            end = end < 0 ? chars.length : end;
            String value = text.substring(at + 1, end).stripTrailing();
            if (keyword != Keyword.END) {
                found.add(new Directive(
                        keyword, line, at - lineStart - keyword.spelling().length() + 2, value));
            } else if (value.isEmpty()) {
                break;
            }
            at = end - 1;
        }
        return found;
    }

    /** The next end of a line, or what may be the end of a keyword. */
    private static int nextMark(char[] chars, int from, char terminator) {
        for (int at = from; at < chars.length; at++) {
            char c = chars[at];
            if (c == terminator || ((c == ':' || c == '.') && at > 0 && chars[at - 1] >= 'D' && chars[at - 1] <= 'S')) {
                return at;
            }
        }
        return chars.length;
    }

    private static @Nullable Keyword endingAt(String text, int last) {
        for (Keyword keyword : KEYWORDS) {
            if (text.startsWith(
                    keyword.spelling(), last + 1 - keyword.spelling().length())) {
                return keyword;
            }
        }
        return null;
    }
}
