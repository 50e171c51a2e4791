package dev.runline.harness.fragment.script;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    /** Throws {@link BadInputException} for a directive that a reader of UTF-8 lines would never see. */
    public static void refuseUnreadable(Path file, String text) {
        if (text.indexOf('\0') >= 0) {
            refuse(
                    file,
                    text,
                    "(?:[A-Z]\\x00{1,3}){3}:\\x00",
                    "this part of the file is in UTF-16 or UTF-32; save all of it as UTF-8");
        }
        if (text.indexOf('\n') >= 0
                && (text.indexOf('\r') >= 0 || text.indexOf('\u0085') >= 0 || text.indexOf('\u2028') >= 0)) {
            refuse(
                    file,
                    text,
                    "(?d)(?:RUN|XFAIL|REQUIRES|UNSUPPORTED):[^\r\n\u0085\u2028]*+[\r\u0085\u2028].*?RUN:",
                    "this line ends otherwise than the rest, and so hides the RUN line after it; end all lines in one way");
        }
    }

    private static void refuse(Path file, String text, String pattern, String cause) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (found.find()) {
            throw BadInputException.at(
                    file,
                    (int) text.substring(0, found.start())
                                    .chars()
                                    .filter(c -> c == '\n')
                                    .count()
                            + 1,
                    cause);
        }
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
