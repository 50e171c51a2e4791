package dev.runline.harness.fragment.script;

import java.util.function.Predicate;

/** {@code %if CONDITION %{...%} %else %{...%}}, which may nest. */
public final class IfElse {
    private static final int MAX_DEPTH = 200;

    private final String text;
    private final Predicate<Condition> holds;
    private int at;

    private IfElse(String text, Predicate<Condition> holds) {
        this.text = text;
        this.holds = holds;
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static String expand(String line, Predicate<Condition> holds) {
        return line.contains("%if ") ? new IfElse(line, holds).body(0) : line;
    }

    private String body(int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("%if nests deeper than the limit of " + MAX_DEPTH);
        }
        var out = new StringBuilder();
        while (at < text.length()) {
            if (depth > 0 && take("%}")) {
                return out.toString();
            } else if (take("%if ")) {
                out.append(choice(depth));
            } else {
                out.append(text.charAt(at++));
            }
        }
        if (depth > 0) {
            throw new IllegalArgumentException("'%}' is missing for %if substitution");
        }
        return out.toString();
    }

    private String choice(int depth) {
        int open = text.indexOf("%{", at);
        if (open < 0) {
            throw new IllegalArgumentException("'%{' is missing for %if substitution");
        }
        Condition condition = Condition.parse(text.substring(at, open));
        at = open + 2;
        String then = body(depth + 1);
        String otherwise = "";
        int afterThen = at;
        if (takeAfterBlanks("%else")) {
            if (!takeAfterBlanks("%{")) {
                throw new IllegalArgumentException("'%{' is missing for %else substitution");
            }
            otherwise = body(depth + 1);
        } else {
            at = afterThen;
        }
        return holds.test(condition) ? then : otherwise;
    }

    private boolean takeAfterBlanks(String token) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return take(token);
    }

    private boolean take(String token) {
        boolean found = text.startsWith(token, at);
        at += found ? token.length() : 0;
        return found;
    }
}
