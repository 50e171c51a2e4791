package dev.runline.compiler.kal.typed.syntax;

import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.Token;
import dev.runline.compiler.kal.syntax.Token.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a file into tokens. What is not one becomes an invalid token, so that errors come in the order of the file. */
final class Tokenizer {
    private static final Set<String> KEYWORDS = Set.of("""
            abstract and break class continue def elif else extend false for if in is not or record return static \
            true var while""".split(" "));

    /** A brace is always a token of its own, since two of them may as well close two blocks as a query. */
    private static final Pattern TOKEN = Pattern.compile("""
            (?<blank> \\s++ | \\#.*+ )
            | (?<name> [A-Za-z_]\\w*+ )
            | (?<number> 0x\\w*+ | \\d[\\d_]*+ (?:\\.\\d[\\d_]*+)? (?:[eE][-+]?\\d++)? \\w*+ )
            | (?<string> " (?:[^"\\\\]++ | \\\\.)*+ " )
            | (?<sign> -> | \\.\\. | (?:\\*\\* | // | << | >> | [-+*/%&|^<>=])=? | != | [~?.,:;(){}\\[\\]] )
            | .""", Pattern.COMMENTS | Pattern.DOTALL);

    private Tokenizer() {}

    static List<Token> tokens(String file, Lines lines) throws IOException {
        List<Token> tokens = new ArrayList<>();
        Place end = new Place(file, 1, 1, "");
        int line = 1;
        for (String text = lines.next(); text != null; text = lines.next(), line++) {
            int column = 1;
            for (Matcher match = TOKEN.matcher(text); match.find(); ) {
                Place place = new Place(file, line, column, text);
                column += text.codePointCount(match.start(), match.end());
                if (match.start("blank") < 0) {
                    tokens.add(token(match, place));
                    end = new Place(file, line, column, text);
                }
            }
        }
        tokens.add(new Token(Kind.END, "", end));
        return tokens;
    }

    private static Token token(Matcher match, Place place) {
        String text = match.group();
        if (match.start("name") >= 0) {
            return new Token(KEYWORDS.contains(text) ? Kind.KEYWORD : Kind.NAME, text, place);
        } else if (match.start("number") >= 0) {
            return new Token(Kind.NUMBER, text, place);
        } else if (match.start("sign") >= 0) {
            return new Token(Kind.OPERATOR, text, place);
        } else if (match.start("string") < 0) {
            return new Token(Kind.INVALID, complaint(text.codePointAt(0)), place);
        }
        // The decoder puts this character in the place of bytes that it cannot read.
        return text.contains("\ufffd")
                ? new Token(Kind.INVALID, "this string is not valid UTF-8; save the file as UTF-8", place)
                : new Token(Kind.STRING, text, place);
    }

    private static String complaint(int character) {
        return switch (character) {
            case '"' -> "this string does not end on its line";
            case '\'' -> "a string is written in double quotes";
            case '!' -> "unexpected character '!'; negation is written 'not'";
            default ->
                character > ' ' && character <= '~'
                        ? "unexpected character '" + (char) character + "'"
                        : String.format(Locale.ROOT, "unexpected character U+%04X", character)
                                + "; outside comments and strings a program is ASCII text";
        };
    }
}
