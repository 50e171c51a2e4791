package dev.runline.harness.suite.dejagnu;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two readings that a RUN line gets in Tcl: substitution over the whole line, and then the split into words. */
final class TclWords {
    /** A line that Tcl refuses when it runs it, which fails the test. */
    static final class Refused extends Exception {
        private static final long serialVersionUID = 1;

        Refused(String cause) {
            super(cause, null, false, false);
        }
    }

    private static final Pattern SPECIAL = Pattern.compile(
            "\\\\(?:x(?<hex>\\p{XDigit}{1,2})|u(?<wide>\\p{XDigit}{1,4})|(?<octal>[0-3]?[0-7]{1,2})|(?<other>(?s:.)))"
                    + "|\\$(?:\\{(?<braced>[^}]*)}|(?<name>\\w+\\(?))|\\[");
    private static final String LETTERS = "abfnrtv";
    private static final String CONTROLS = "\007\b\f\n\r\t\013";

    private TclWords() {}

    /** Replaces backslashes and variables, also between braces. Throws {@link IllegalArgumentException} for a command. */
    static String substitute(String text, Map<String, String> variables) throws Refused {
        var out = new StringBuilder();
        Matcher special = SPECIAL.matcher(text);
        while (special.find()) {
            special.appendReplacement(out, Matcher.quoteReplacement(meaning(special, variables)));
        }
        return special.appendTail(out).toString();
    }

    private static String meaning(Matcher special, Map<String, String> variables) throws Refused {
        String hex = special.group(special.group("hex") != null ? "hex" : "wide");
        String name = special.group(special.group("name") != null ? "name" : "braced");
        String other = special.group("other");
        if (hex != null) {
            return Character.toString(Integer.parseInt(hex, 16));
        } else if (special.group("octal") != null) {
            return Character.toString(Integer.parseInt(special.group("octal"), 8));
        } else if (other != null) {
            return LETTERS.contains(other) ? String.valueOf(CONTROLS.charAt(LETTERS.indexOf(other))) : other;
        } else if (name == null) {
            throw new IllegalArgumentException("'[' starts a Tcl command; write {\\[} for the character");
        }
        String value = variables.get(name);
        if (value == null) {
            throw new Refused("there is no variable $" + name + "; write {\\$} for the character");
        }
        return value;
    }

    /** Braces keep their text as it is. Elsewhere backslashes are read once more, and no variable is known. */
    static List<String> split(String line) throws Refused {
        var words = new ArrayList<String>();
        for (int at = 0; at < line.length(); at++) {
            char first = line.charAt(at);
            if (first == ';' || first == '\n') {
                throw new IllegalArgumentException("a ';' or a newline ends the Tcl command; put the word in braces");
            } else if (first == '{' || first == '"') {
                int end = closing(line, at);
                if (end + 1 < line.length() && !endsWord(line.charAt(end + 1))) {
                    throw new Refused("there are more characters after the closing " + line.charAt(end));
                }
                String inside = line.substring(at + 1, end);
                words.add(first == '{' ? inside : substitute(inside, Map.of()));
                at = end;
            } else if (!endsWord(first)) {
                int end = at;
                while (end < line.length() && !endsWord(line.charAt(end))) {
                    end = Math.min(line.length(), end + (line.charAt(end) == '\\' ? 2 : 1));
                }
                words.add(substitute(line.substring(at, end), Map.of()));
                at = end - 1;
            }
        }
        return words;
    }

    private static boolean endsWord(char c) {
        return " \t\n\r\f\013;".indexOf(c) >= 0;
    }

    private static int closing(String line, int open) throws Refused {
        boolean braces = line.charAt(open) == '{';
        int depth = 1;
        for (int at = open + 1; at < line.length(); at++) {
            char c = line.charAt(at);
            if (c == '\\') {
                at++;
            } else if (braces && c == '{') {
                depth++;
            } else if (c == (braces ? '}' : '"') && --depth == 0) {
                return at;
            }
        }
        throw new Refused("a " + line.charAt(open) + " is not closed");
    }
}
