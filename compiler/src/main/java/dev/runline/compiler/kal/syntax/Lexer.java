package dev.runline.compiler.kal.syntax;

import dev.runline.compiler.kal.syntax.Token.Kind;
import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;

/** Splits text into tokens. It reads a line only when a token is wanted from it, as a REPL needs. */
final class Lexer {
    private static final Set<String> KEYWORDS =
            Set.of("def", "extern", "if", "then", "else", "for", "in", "var", "unary", "binary");

    private final String file;
    private final Lines lines;
    private final Runnable beforeLine;
    private String text = "";
    private int line;
    private int index;
    private int column;
    private boolean ended;

    /** Just after the last token, which is where something is missing if the input ends too soon. */
    private Place end;

    Lexer(String file, Lines lines, Runnable beforeLine) {
        this.file = file;
        this.lines = lines;
        this.beforeLine = beforeLine;
        this.end = new Place(file, 1, 1, "");
    }

    Token next() throws IOException {
        if (!findToken()) {
            return new Token(Kind.END, "", end);
        }
        Place place = new Place(file, line, column, text);
        Token token = read(place);
        end = new Place(file, line, column, text);
        return token;
    }

    /** Drops the rest of the line. */
    void skipLine() {
        index = text.length();
    }

    private boolean findToken() throws IOException {
        while (!ended) {
            take(c -> c == ' ' || (c >= '\t' && c <= '\r'));
            if (index < text.length() && text.charAt(index) != '#') {
                return true;
            }
            beforeLine.run();
            String next = lines.next();
            ended = next == null;
            text = next == null ? "" : next;
            line++;
            index = 0;
            column = 1;
        }
        return false;
    }

    private Token read(Place place) {
        int first = text.codePointAt(index);
        if (isLetter(first)) {
            String word = take(c -> isLetter(c) || isDigit(c));
            return new Token(KEYWORDS.contains(word) ? Kind.KEYWORD : Kind.NAME, word, place);
        }
        if (isDigit(first) || first == '.') {
            String number = take(c -> isDigit(c) || c == '.');
            return number.equals(".") || number.indexOf('.') != number.lastIndexOf('.')
                    ? new Token(Kind.INVALID, "'" + number + "' is not a number", place)
                    : new Token(Kind.NUMBER, number, place);
        }
        index += Character.charCount(first);
        column++;
        if (first < '!' || first > '~') {
            String code = String.format(Locale.ROOT, "U+%04X", first);
            return new Token(
                    Kind.INVALID, "unexpected character " + code + "; outside comments a program is ASCII text", place);
        }
        return new Token(
                "(),;".indexOf(first) >= 0 ? Kind.PUNCTUATION : Kind.OPERATOR, Character.toString(first), place);
    }

    private String take(IntPredicate wanted) {
        int start = index;
        while (index < text.length() && wanted.test(text.charAt(index))) {
            index++;
            column++;
        }
        return text.substring(start, index);
    }

    private static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
