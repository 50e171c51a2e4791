package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a file of CMake's language into its commands. */
final class CMakeParser {
    private static final Pattern COMMAND = Pattern.compile("([A-Za-z_]\\w*)[ \t]*\\(");
    private static final Pattern BRACKET = Pattern.compile("(?s)\\[(=*)\\[\n?(.*?)]\\1]");

    private final Path file;
    private final String text;
    private int at;
    private int line = 1;

    private CMakeParser(Path file) {
        this.file = file;
        this.text = String.join("\n", TextFile.lines(TextFile.read(file)));
    }

    static List<CMakeCall> parse(Path file) {
        return new CMakeParser(file).calls();
    }

    private List<CMakeCall> calls() {
        var calls = new ArrayList<CMakeCall>();
        while (skipSpace()) {
            int start = line;
            try {
                String name = take(COMMAND)
                        .orElseThrow(() -> new NotUnderstoodException("expected a command"))
                        .group(1);
                calls.add(new CMakeCall(name.toLowerCase(Locale.ROOT), arguments(), file, start));
            } catch (NotUnderstoodException e) {
                throw e.at(file, start);
            }
        }
        return calls;
    }

    private List<CMakeCall.Argument> arguments() {
        var arguments = new ArrayList<CMakeCall.Argument>();
        for (int depth = 0; skipSpace(); ) {
            char c = text.charAt(at);
            if (c == '(' || c == ')') {
                at++;
                depth += c == '(' ? 1 : -1;
                if (depth < 0) {
                    return arguments;
                }
                arguments.add(new CMakeCall.Argument(String.valueOf(c), CMakeCall.Quoting.NONE));
            } else if (c == '"') {
                int end = quoteEnd(at);
                arguments.add(new CMakeCall.Argument(text.substring(at + 1, end - 1), CMakeCall.Quoting.QUOTES));
                moveTo(end);
            } else {
                arguments.add(take(BRACKET)
                        .map(bracket -> new CMakeCall.Argument(bracket.group(2), CMakeCall.Quoting.BRACKETS))
                        .orElseGet(this::unquoted));
            }
        }
        throw new NotUnderstoodException("the command has no closing parenthesis");
    }

    /** Quotes inside a word, as in {@code -DNAME="a b"}, stay part of it. */
    private CMakeCall.Argument unquoted() {
        int end = at;
        while (end < text.length()
                && !Character.isWhitespace(text.charAt(end))
                && "()#".indexOf(text.charAt(end)) < 0) {
            end = text.charAt(end) == '"'
                    ? quoteEnd(end)
                    : Math.min(text.length(), end + (text.charAt(end) == '\\' ? 2 : 1));
        }
        var argument = new CMakeCall.Argument(text.substring(at, end), CMakeCall.Quoting.NONE);
        moveTo(end);
        return argument;
    }

    private int quoteEnd(int opening) {
        for (int i = opening + 1; i < text.length(); i += text.charAt(i) == '\\' ? 2 : 1) {
            if (text.charAt(i) == '"') {
                return i + 1;
            }
        }
        throw new NotUnderstoodException("a quote is not closed");
    }

    /** Also skips comments. Returns whether any text is left. */
    private boolean skipSpace() {
        while (at < text.length() && (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == '#')) {
            boolean comment = text.charAt(at) == '#';
            moveTo(at + 1);
            if (comment && take(BRACKET).isEmpty()) {
                int end = text.indexOf('\n', at);
                moveTo(end < 0 ? text.length() : end);
            }
        }
        return at < text.length();
    }

    private Optional<MatchResult> take(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        moveTo(matcher.end());
        return Optional.of(matcher);
    }

    private void moveTo(int end) {
        for (; at < end; at++) {
            line += text.charAt(at) == '\n' ? 1 : 0;
        }
    }
}
