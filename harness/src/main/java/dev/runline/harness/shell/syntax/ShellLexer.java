package dev.runline.harness.shell.syntax;

import dev.runline.harness.support.text.QuoteScanner;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a command line into words and operators. */
final class ShellLexer {
    private static final String METACHARACTERS = "|&;<>";
    private static final List<String> OPERATORS =
            List.of("&>>", "&&", "||", "&>", ">>", ">&", "<&", "<<", "<>", ">|", "|&", ";;", "|", "&", ";", "<", ">");

    sealed interface Token {}

    /** {@code fd} is the number written before a redirection, or -1. */
    record Operator(String text, int fd) implements Token {}

    /** {@code source} is the word as written. */
    record Text(Word word, String source) implements Token {}

    /** Ends the reading with an answer other than pipelines. */
    static final class Stop extends Exception {
        final transient ParsedLine answer;

        Stop(ParsedLine answer) {
            super(null, null, false, false);
            this.answer = answer;
        }

        static Stop forBash(String reason) {
            return new Stop(new ParsedLine.ForBash(reason));
        }
    }

    private final String line;
    private final boolean bash;
    private final StringBuilder text = new StringBuilder();
    private final BitSet quoted = new BitSet();
    private int at;

    ShellLexer(String line, Dialect dialect) {
        this.line = line;
        this.bash = dialect == Dialect.BASH;
    }

    /** Null at the end. */
    @Nullable
    Token next() throws Stop {
        skipBlanks();
        if (at == line.length()) {
            return null;
        }
        int digits = at;
        while (digits < line.length() && line.charAt(digits) >= '0' && line.charAt(digits) <= '9') {
            digits++;
        }
        int fd = -1;
        if (digits > at && digits - at < 5 && (line.startsWith("<", digits) || line.startsWith(">", digits))) {
            fd = Integer.parseInt(line, at, digits, 10);
            at = digits;
        }
        if (METACHARACTERS.indexOf(line.charAt(at)) >= 0) {
            for (String operator : OPERATORS) {
                if (line.startsWith(operator, at)) {
                    at += operator.length();
                    return new Operator(operator, fd);
                }
            }
        }
        return word(METACHARACTERS);
    }

    /** All the rest, with operators as plain text. */
    List<String> words() throws Stop {
        var words = new ArrayList<String>();
        for (skipBlanks(); at < line.length(); skipBlanks()) {
            words.add(word("").word().text());
        }
        return words;
    }

    private void skipBlanks() {
        while (at < line.length()) {
            if (isBlank(line.charAt(at))) {
                at++;
            } else if (bash && line.startsWith("\\\n", at)) {
                at += 2;
            } else if (bash && line.charAt(at) == '#') {
                at = (line + "\n").indexOf('\n', at);
            } else {
                return;
            }
        }
    }

    private boolean isBlank(char c) {
        return c == ' ' || c == '\t' || c == '\n' || (!bash && Character.isWhitespace(c));
    }

    private Text word(String enders) throws Stop {
        int start = at;
        text.setLength(0);
        quoted.clear();
        boolean wild = false;
        var quotes = new QuoteScanner(bash ? QuoteScanner.BASH : QuoteScanner.LIT);
        while (at < line.length()
                && !(quotes.isBare() && (isBlank(line.charAt(at)) || enders.indexOf(line.charAt(at)) >= 0))) {
            char c = line.charAt(at);
            int length = text.length();
            at = quotes.step(line, at, text);
            if (bash && quotes.expands()) {
                refuseExpansion(c, quotes.isBare());
            }
            if (quotes.wasQuoted()) {
                quoted.set(length, text.length());
            } else {
                wild |= c == '*' || c == '?' || (bash && c == '[');
            }
        }
        if (quotes.isUnfinished()) {
            throw new Stop(new ParsedLine.Unfinished());
        }
        String source = line.substring(start, at);
        if (bash && (source.startsWith("~") || source.contains("=~") || hasBraceExpansion())) {
            throw Stop.forBash("the expansion in " + source);
        }
        return new Text(new Word(text.toString(), wild ? glob() : null), source);
    }

    private void refuseExpansion(char c, boolean bare) throws Stop {
        char next = at < line.length() ? line.charAt(at) : ' ';
        boolean variable = c == '$'
                && (Character.isLetterOrDigit(next) || (bare ? "_{([@*#?$!-'\"" : "_{([@*#?$!-").indexOf(next) >= 0);
        if (variable || c == '`' || (bare && (c == '(' || c == ')'))) {
            throw Stop.forBash("'" + c + "'");
        }
    }

    private boolean hasBraceExpansion() {
        int open = text.indexOf("{");
        while (open >= 0 && quoted.get(open)) {
            open = text.indexOf("{", open + 1);
        }
        return open >= 0
                && text.indexOf("}", open) > 0
                && (text.indexOf(",", open) > 0 || text.indexOf("..", open) > 0);
    }

    private String glob() {
        var pattern = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            pattern.append(quoted.get(i) && c != '/' ? "\\" : "").append(c);
        }
        return pattern.toString();
    }
}
