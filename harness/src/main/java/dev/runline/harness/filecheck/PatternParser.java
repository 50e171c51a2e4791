package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.support.regex.posix.Regex;
import dev.runline.harness.support.regex.posix.RegexException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the text of directives into regular expressions with holes for variables. */
final class PatternParser {
    private static final int MAX_BACK_REFERENCE = 9;

    private final Variables variables;
    private final boolean fullLines;
    private final boolean strictWhitespace;
    /** A check file repeats a few expressions many times, and each is checked once. */
    private final Map<String, Integer> groupCounts = new HashMap<>();

    private final StringBuilder regex = new StringBuilder();
    private final StringBuilder plain = new StringBuilder();
    private boolean isPlain;
    private int groups;

    PatternParser(FileCheckOptions options, Variables variables) {
        this.variables = variables;
        fullLines = options.matchFullLines();
        strictWhitespace = options.strictWhitespace();
    }

    /** Whether the blanks around a pattern belong to it. */
    boolean keepsBlanks() {
        return fullLines && strictWhitespace;
    }

    /** Fills in a pattern. After a fault it holds what came before the fault. */
    void parse(Cursor in, CheckPattern pattern) throws CheckFileException {
        if (!keepsBlanks()) {
            in.trimEnd();
        }
        boolean wantsEmpty = pattern.kind() == DirectiveKind.EMPTY;
        if (in.isEmpty() != wantsEmpty) {
            String what = wantsEmpty ? "non-empty check string for empty check" : "empty check string";
            throw in.plainError(in.at, "found " + what + " with prefix '" + pattern.directive.prefix() + ":'");
        }
        boolean anchored = fullLines && pattern.kind() != DirectiveKind.NOT;
        if (wantsEmpty) {
            pattern.regex = "(\n$)";
        } else if (pattern.directive.literal() || (!anchored && nextBlock(in, in.at) == in.end)) {
            pattern.plain = in.rest();
        } else {
            regex.setLength(0);
            plain.setLength(0);
            groups = 0;
            isPlain = !anchored;
            try {
                regex.append(!anchored ? "" : strictWhitespace ? "^" : "^ *");
                pieces(in, pattern);
                regex.append(!anchored ? "" : strictWhitespace ? "$" : " *$");
                pattern.plain = isPlain ? plain.toString() : null;
            } finally {
                pattern.regex = regex.toString();
            }
        }
    }

    private static int nextBlock(Cursor in, int from) {
        for (int i = from; i + 1 < in.end; i++) {
            char c = in.text.charAt(i);
            if ((c == '{' || c == '[') && in.text.charAt(i + 1) == c) {
                return i;
            }
        }
        return in.end;
    }

    private void pieces(Cursor in, CheckPattern pattern) throws CheckFileException {
        while (!in.isEmpty()) {
            if (in.sees("{{")) {
                regexBlock(in);
            } else if (in.sees("[[") && !in.sees("[[[")) {
                int end = blockEnd(in);
                Cursor block = in.slice(in.at + 2, end);
                in.at = end + 2;
                if (block.eat("#")) {
                    numeric(block, NumericBlock.parse(block, variables, pattern.directive.line()), pattern);
                } else {
                    stringBlock(block, pattern);
                }
            } else {
                int end = nextBlock(in, in.at + 1);
                String text = in.text.substring(in.at, end);
                Regex.quote(text, regex);
                plain.append(text);
                in.at = end;
            }
        }
    }

    private void regexBlock(Cursor in) throws CheckFileException {
        int end = in.findPair('}', in.at);
        if (end == in.end) {
            throw in.plainError(in.at, "found start of regex string with no end '}}'");
        }
        // Whether a block gets a group decides the numbers of later groups, which users can see.
        boolean grouped = in.find('|') < in.end;
        if (grouped) {
            regex.append('(');
            groups++;
        }
        append(in.text.substring(in.at + 2, end), in, in.at + 2);
        regex.append(grouped ? ")" : "");
        in.at = end + 2;
    }

    private static int blockEnd(Cursor in) throws CheckFileException {
        int depth = 0;
        for (int i = in.at + 2; i < in.end; i++) {
            char c = in.text.charAt(i);
            if (c == '\\') {
                i++;
            } else if (c == '[') {
                depth++;
            } else if (c == ']' && depth-- == 0) {
                if (i + 1 < in.end && in.text.charAt(i + 1) == ']') {
                    return i;
                }
                throw new CheckFileException(
                        in.source, i, "missing closing \"]\" for regex variable", CheckFileException.Style.FATAL);
            }
        }
        throw in.plainError(in.at, "Invalid substitution block, no ]] found");
    }

    private void stringBlock(Cursor in, CheckPattern pattern) throws CheckFileException {
        int start = in.at;
        int colon = in.find(':');
        int blank = Math.min(in.find(' '), in.find('\t'));
        if (blank < colon) {
            throw in.plainError(blank, "unexpected whitespace");
        }
        String name = in.name();
        if (colon < in.end) {
            if (name.startsWith("@") || !in.eat(":")) {
                throw in.plainError(start, "invalid name in string variable definition");
            }
            if (variables.numbers.containsKey(name)) {
                throw in.plainError(start, "numeric variable with name '" + name + "' already exists");
            }
            variables.stringNames.add(name);
            open(name, null, pattern);
            if (!in.isEmpty()) {
                append(in.rest(), in, in.at);
            }
            regex.append(')');
        } else if (name.startsWith("@")) {
            in.at = start;
            var parser = new ExpressionParser(in.slice(start, in.end), variables, pattern.directive.line());
            numeric(in, new NumericBlock(NumberFormat.UNSIGNED, null, parser.parseLineOffset()), pattern);
        } else if (in.isEmpty()) {
            use(name, in, start, pattern);
        } else {
            throw in.plainError(start, "invalid name in string variable use");
        }
    }

    private void use(String name, Cursor in, int start, CheckPattern pattern) throws CheckFileException {
        for (CheckPattern.Capture capture : pattern.captures) {
            if (capture.name().equals(name) && capture.number() == null) {
                if (capture.group() > MAX_BACK_REFERENCE) {
                    throw in.plainError(start, "Can't back-reference more than 9 variables");
                }
                regex.append('\\').append(capture.group());
                return;
            }
        }
        pattern.substitutions.add(
                new PatternSubstitution(in.source, start, name, null, regex.length(), plain.length()));
    }

    private void numeric(Cursor in, NumericBlock block, CheckPattern pattern) throws CheckFileException {
        NumericVariable defined = block.defined();
        if (defined != null) {
            variables.numbers.put(defined.name, defined);
            open(defined.name, defined, pattern);
        }
        if (block.expression() == null) {
            append(block.format().wildcard(), in, in.at);
        } else {
            pattern.substitutions.add(
                    new PatternSubstitution(in.source, in.at, in.rest(), block, regex.length(), plain.length()));
        }
        regex.append(defined == null ? "" : ")");
    }

    private void open(String name, @Nullable NumericVariable number, CheckPattern pattern) {
        for (int i = 0; i < pattern.captures.size(); i++) {
            if (pattern.captures.get(i).name().equals(name)) {
                pattern.captures.remove(i);
                break;
            }
        }
        pattern.captures.add(new CheckPattern.Capture(name, ++groups, number));
        regex.append('(');
        isPlain = false;
    }

    private void append(String expression, Cursor in, int position) throws CheckFileException {
        Integer count = groupCounts.get(expression);
        if (count == null) {
            try {
                count = Regex.countGroups(expression);
            } catch (RegexException e) {
                throw in.plainError(position, "invalid regex: " + e.getMessage());
            }
            groupCounts.put(expression, count);
        }
        groups += count;
        regex.append(expression);
        isPlain = false;
    }
}
