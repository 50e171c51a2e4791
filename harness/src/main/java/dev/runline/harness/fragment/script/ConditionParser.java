package dev.runline.harness.fragment.script;

import dev.runline.harness.support.regex.python.PythonRegex;
import java.util.ArrayList;

/** Reads a {@link Condition} by recursive descent. */
final class ConditionParser {
    private static final int MAX_DEPTH = 200;

    private final String text;
    private int at;
    private int depth;

    ConditionParser(String text) {
        this.text = text;
    }

    Condition parse() {
        Condition whole = junction(false);
        if (at < text.length()) {
            throw expected("the end, '&&' or '||'");
        }
        return whole;
    }

    private Condition junction(boolean all) {
        var operands = new ArrayList<Condition>(1);
        do {
            operands.add(all ? operand() : junction(true));
        } while (take(all ? "&&" : "||"));
        return operands.size() == 1 ? operands.get(0) : new Condition.Junction(all, operands);
    }

    private Condition operand() {
        if (++depth > MAX_DEPTH) {
            throw new IllegalArgumentException("the expression nests deeper than the limit of " + MAX_DEPTH);
        }
        Condition operand;
        if (take("!")) {
            operand = new Condition.Not(operand());
        } else if (take("(")) {
            operand = junction(false);
            if (!take(")")) {
                throw expected("')'");
            }
        } else {
            operand = feature();
        }
        depth--;
        return operand;
    }

    private Condition feature() {
        int start = at;
        var regex = new StringBuilder();
        while (at < text.length()) {
            char c = text.charAt(at);
            int close = text.startsWith("{{", at) ? text.indexOf("}}", at + 3) : -1;
            if (close > 0) {
                regex.append("(?:").append(text, at + 2, close).append(')');
                at = close + 2;
            } else if (c < 0x80 && (Character.isLetterOrDigit(c) || "-+=._".indexOf(c) >= 0)) {
                regex.append(Character.isLetterOrDigit(c) ? "" : "\\").append(c);
                at++;
            } else {
                break;
            }
        }
        String name = text.substring(start, at);
        if (name.isEmpty()) {
            throw expected("a feature, '!' or '('");
        }
        return name.contains("{{")
                ? new Condition.AnyFeature(PythonRegex.compile(regex.toString()))
                : new Condition.Feature(name);
    }

    private boolean take(String token) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = text.startsWith(token, at);
        at += found ? token.length() : 0;
        return found;
    }

    private IllegalArgumentException expected(String what) {
        String found =
                at == text.length() ? "the end" : "'" + text.substring(at, Math.min(text.length(), at + 40)) + "'";
        return new IllegalArgumentException("expected " + what + " but found " + found);
    }
}
