package dev.runline.harness.support.text;

import java.util.ArrayDeque;
import java.util.List;
import java.util.StringJoiner;

/**
 * Keeps text from being read as shell syntax.
 *
 * <p>A substituted path may land bare, or inside either kind of quotes, and which one is known only when all
 * substitutions are done. So its special characters are first {@linkplain #protect protected}, as lone surrogates that
 * no file can hold, and later {@linkplain #resolve resolved} to suit where they stand.
 */
public final class ShellQuoting {
    private static final int PROTECTED_BASE = 0xDC00;

    private ShellQuoting() {}

    /** The word as it must be typed. */
    public static String quote(String word) {
        boolean plain = !word.isEmpty();
        for (int i = 0; plain && i < word.length(); i++) {
            plain = isPlain(word.charAt(i));
        }
        return plain ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    public static String join(List<String> words) {
        var line = new StringJoiner(" ");
        for (String word : words) {
            line.add(quote(word));
        }
        return line.toString();
    }

    /** Also hides {@code %}, so that a path is never taken for a substitution. */
    public static String protect(String text) {
        return protect(text, false);
    }

    /** With {@code whole}, hides every ASCII character, so that no later substitution finds anything in the text. */
    public static String protect(String text, boolean whole) {
        char[] chars = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '%' || !isPlain(c) || (whole && c < 0x80)) {
                chars = chars == null ? text.toCharArray() : chars;
                chars[i] = (char) (PROTECTED_BASE + c);
            }
        }
        return chars == null ? text : new String(chars);
    }

    /** The text as it was before it was protected, for reading and not for a shell. */
    public static String reveal(String text) {
        var out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            out.append(isProtected(text, i) ? (char) (text.charAt(i) - PROTECTED_BASE) : text.charAt(i));
        }
        return out.toString();
    }

    /** Quotes each protected character in a way that bash and lit's shell both read back as that character. */
    public static String resolve(String line) {
        if (!hasProtected(line)) {
            return line;
        }
        var out = new StringBuilder();
        // Each $( starts afresh, even inside double quotes.
        var enclosing = new ArrayDeque<QuoteScanner>();
        var quotes = new QuoteScanner(QuoteScanner.BASH);
        var meaning = new StringBuilder();
        for (int at = 0, next; at < line.length(); at = next) {
            char c = line.charAt(at);
            next = at + 1;
            if (isProtected(line, at)) {
                out.append(quoted((char) (c - PROTECTED_BASE), quotes.quote()));
                continue;
            } else if (c == '(' && (quotes.isBare() || (quotes.expands() && line.startsWith("$(", at - 1)))) {
                enclosing.push(quotes);
                quotes = new QuoteScanner(QuoteScanner.BASH);
            } else if (c == ')' && quotes.isBare() && !enclosing.isEmpty()) {
                quotes = enclosing.pop();
            } else if (c != '\\' || next == line.length() || !isProtected(line, next)) {
                next = quotes.step(line, at, meaning);
            }
            out.append(line, at, next);
        }
        return out.toString();
    }

    private static String quoted(char c, char quote) {
        if (isPlain(c)) {
            return String.valueOf(c);
        } else if (quote == '\'') {
            return c == '\'' ? "'\\''" : String.valueOf(c);
        }
        String bare = c == '\n' ? "'\n'" : "\\" + c;
        if (quote == ' ') {
            return bare;
        }
        return "\"\\$`".indexOf(c) >= 0 ? "\"" + bare + "\"" : String.valueOf(c);
    }

    private static boolean hasProtected(String line) {
        for (int i = 0; i < line.length(); i++) {
            if (isProtected(line, i)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isProtected(String line, int i) {
        char c = line.charAt(i);
        return c >= PROTECTED_BASE
                && c < PROTECTED_BASE + 0x80
                && (i == 0 || !Character.isHighSurrogate(line.charAt(i - 1)));
    }

    private static boolean isPlain(char c) {
        return (c >= 'a' && c <= 'z')
                || (c >= '+' && c <= ':')
                || (c >= '@' && c <= 'Z')
                || c == '_'
                || c == '='
                || c == '%'
                || c >= 0x80;
    }
}
