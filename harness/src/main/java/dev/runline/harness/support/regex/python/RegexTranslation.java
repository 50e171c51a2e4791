package dev.runline.harness.support.regex.python;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rewrites a Python pattern for {@code java.util.regex}. */
final class RegexTranslation {
    private static final int MAX_DEPTH = 200;

    private final String source;
    private final StringBuilder out = new StringBuilder();
    private final Map<String, Integer> groupNumbers = new HashMap<>();
    private final StringBuilder run = new StringBuilder();
    private String longestRun = "";
    private boolean noRequiredText;
    private boolean verbose;
    private int at;
    private int depth;
    private int groups;

    RegexTranslation(String source) {
        this.source = source;
        while (at < source.length()) {
            token();
        }
        endRun();
    }

    String java() {
        return out.toString();
    }

    /** Text that every match contains; may be empty. */
    String requiredText() {
        return noRequiredText ? "" : longestRun;
    }

    Map<String, Integer> groupNumbers() {
        return groupNumbers;
    }

    private void token() {
        int c = next();
        if (verbose && (c == '#' || Character.isWhitespace(c))) {
            at = c != '#' ? at : (source + "\n").indexOf('\n', at);
            return;
        }
        switch (c) {
            case '\\' -> escape();
            case '[' -> characterClass();
            case '(' -> openGroup();
            case ')' -> {
                depth--;
                syntax(")");
            }
            case '|' -> {
                noRequiredText |= depth == 0;
                syntax("|");
            }
            case '*', '+', '?' -> quantifier(Character.toString(c));
            case '{' -> braces();
            case '.', '^', '$' -> syntax(Character.toString(c));
            default -> literal(c);
        }
    }

    /** Braces that are no repetition, as in {@code %{name}}, are plain text to Python. */
    private void braces() {
        int end = at;
        int commas = 0;
        while (end < source.length() && (isDigit(source.charAt(end), 10) || source.charAt(end) == ',')) {
            commas += source.charAt(end++) == ',' ? 1 : 0;
        }
        if (end == at || commas > 1 || !source.startsWith("}", end)) {
            literal('{');
            return;
        }
        quantifier((source.charAt(at) == ',' ? "{0" : "{") + source.substring(at, end + 1));
        at = end + 1;
    }

    private void quantifier(String text) {
        if (out.length() == 0) {
            throw new IllegalArgumentException("nothing to repeat");
        }
        run.setLength(run.length() == 0 ? 0 : run.offsetByCodePoints(run.length(), -1));
        syntax(text);
    }

    private void openGroup() {
        if (take("?#")) {
            until(')');
        } else if (take("?P=")) {
            String name = until(')');
            Integer number = groupNumbers.get(name);
            if (number == null) {
                throw new IllegalArgumentException("unknown group name '" + name + "'");
            }
            syntax("(?:\\" + number + ")");
        } else if (take("?(")) {
            throw new IllegalArgumentException("conditional groups, (?(...)...), are not supported");
        } else if (++depth > MAX_DEPTH) {
            throw new IllegalArgumentException("groups nest deeper than the limit of " + MAX_DEPTH);
        } else if (take("?P<")) {
            groupNumbers.put(until('>'), ++groups);
            syntax("(");
        } else if (take("?")) {
            extension();
        } else {
            groups++;
            syntax("(");
        }
    }

    private void extension() {
        for (String kind : List.of(":", "=", "!", ">", "<=", "<!")) {
            if (take(kind)) {
                syntax("(?" + kind);
                return;
            }
        }
        var on = new StringBuilder();
        var off = new StringBuilder();
        boolean removing = false;
        int c;
        for (c = next(); c != ')' && c != ':'; c = next()) {
            switch (c) {
                case '-' -> removing = true;
                case 'i', 'm', 's' -> (removing ? off : on).appendCodePoint(c);
                case 'a' -> off.append('U');
                case 'u' -> on.append('U');
                case 'x' -> verbose = !removing;
                default -> throw new IllegalArgumentException("unknown extension ?" + Character.toString(c));
            }
        }
        noRequiredText = true;
        depth -= c == ')' ? 1 : 0;
        syntax("(?" + on + "-" + off + Character.toString(c));
    }

    private void characterClass() {
        syntax(take("^") ? "[^" : "[");
        boolean inRange = false;
        boolean canStartRange = false;
        for (boolean first = true; first || !take("]"); first = false) {
            int c = next();
            if (c == '-' && canStartRange && !source.startsWith("]", at)) {
                out.append('-');
                inRange = true;
                canStartRange = false;
                continue;
            }
            int escaped = c == '\\' ? next() : -1;
            if (escaped >= 0 && "dDsSwW".indexOf(escaped) >= 0) {
                out.append('\\').appendCodePoint(escaped);
            } else {
                append(escaped < 0 ? c : escaped == 'b' ? '\b' : character(escaped));
            }
            canStartRange = !inRange;
            inRange = false;
        }
        out.append(']');
    }

    private void escape() {
        int c = next();
        if ("AbBdDsSwW".indexOf(c) >= 0) {
            syntax("\\" + Character.toString(c));
        } else if (c == 'Z') {
            syntax("\\z");
        } else if (c != '0' && isDigit(c, 10) && !startsOctal(source, at - 1)) {
            at--;
            int group = number(10, 1, 2);
            if (group > groups) {
                throw new IllegalArgumentException("invalid group reference " + group);
            }
            syntax("(?:\\" + group + ")");
        } else {
            literal(character(c));
        }
    }

    /** The character that a backslash and {@code c} stand for. */
    private int character(int c) {
        int control = ReplacementTemplate.CONTROL_LETTERS.indexOf(c);
        if (control >= 0) {
            return ReplacementTemplate.CONTROLS.charAt(control);
        } else if (c == 'x' || c == 'u' || c == 'U') {
            int digits = c == 'x' ? 2 : c == 'u' ? 4 : 8;
            return number(16, digits, digits);
        } else if (c == 'N' && take("{")) {
            return Character.codePointOf(until('}'));
        } else if (isDigit(c, 8)) {
            at--;
            return number(8, 1, 3);
        } else if (c < 0x80 && Character.isLetterOrDigit(c)) {
            throw new IllegalArgumentException("bad escape \\" + Character.toString(c));
        }
        return c;
    }

    static boolean startsOctal(String text, int at) {
        return at + 2 < text.length()
                && isDigit(text.charAt(at), 8)
                && isDigit(text.charAt(at + 1), 8)
                && isDigit(text.charAt(at + 2), 8);
    }

    static boolean isDigit(int c, int radix) {
        return c < 0x80 && Character.digit(c, radix) >= 0;
    }

    private int number(int radix, int fewest, int most) {
        int start = at;
        while (at - start < most && at < source.length() && isDigit(source.charAt(at), radix)) {
            at++;
        }
        if (at - start < fewest) {
            throw new IllegalArgumentException("incomplete escape");
        }
        return Integer.parseInt(source, start, at, radix);
    }

    private void literal(int c) {
        append(c);
        if (depth == 0) {
            run.appendCodePoint(c);
        }
    }

    private void append(int c) {
        if (c < 0x80 && Character.isLetterOrDigit(c)) {
            out.appendCodePoint(c);
        } else {
            out.append("\\x{").append(Integer.toHexString(c)).append('}');
        }
    }

    private void syntax(String text) {
        endRun();
        out.append(text);
    }

    private void endRun() {
        longestRun = run.length() > longestRun.length() ? run.toString() : longestRun;
        run.setLength(0);
    }

    private String until(char end) {
        int stop = source.indexOf(end, at);
        if (stop < 0) {
            throw new IllegalArgumentException("missing " + end);
        }
        String text = source.substring(at, stop);
        at = stop + 1;
        return text;
    }

    private boolean take(String text) {
        boolean found = source.startsWith(text, at);
        at += found ? text.length() : 0;
        return found;
    }

    private int next() {
        if (at >= source.length()) {
            throw new IllegalArgumentException("unexpected end of pattern");
        }
        int c = source.codePointAt(at);
        at += Character.charCount(c);
        return c;
    }
}
