package dev.runline.compiler.cbackend;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Puts pieces of C together. Only binary and conditional operators have spaces outside brackets. */
final class Syntax {
    private Syntax() {}

    static String call(String function, Object... arguments) {
        return function + "(" + list(Arrays.asList(arguments)) + ")";
    }

    static String list(List<?> items) {
        StringJoiner text = new StringJoiner(", ");
        items.forEach(item -> text.add(item.toString()));
        return text.toString();
    }

    static String cast(String type, Object operand) {
        return "(" + type + ")" + group(operand);
    }

    static String infix(Object left, String operator, Object right) {
        return group(left) + " " + operator + " " + group(right);
    }

    static String conditional(Object condition, Object ifTrue, Object ifFalse) {
        return group(condition) + " ? " + group(ifTrue) + " : " + group(ifFalse);
    }

    /** Adds parentheses if a prefix or binary operator would otherwise take only a part of the expression. */
    static String group(Object expression) {
        String text = expression.toString();
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '(' || c == '{' || c == '[') {
                depth++;
            } else if (c == ')' || c == '}' || c == ']') {
                depth--;
            } else if (c == ' ' && depth == 0) {
                return "(" + text + ")";
            }
        }
        return text;
    }

    /** A string literal. */
    static String quote(byte[] bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (int i = 0; i < bytes.length; i++) {
            int c = bytes[i] & 0xff;
            boolean trigraph = c == '?' && i > 0 && bytes[i - 1] == '?';
            if (c == '"' || c == '\\' || trigraph) {
                text.append('\\').append((char) c);
            } else if (c == '\n' || c == '\t') {
                text.append(c == '\n' ? "\\n" : "\\t");
            } else if (c >= ' ' && c <= '~') {
                text.append((char) c);
            } else {
                text.append('\\').append(c >> 6).append((c >> 3) & 7).append(c & 7);
            }
        }
        return text.append('"').toString();
    }

    static String attributes(List<String> attributes) {
        return attributes.isEmpty() ? "" : "__attribute__((" + list(attributes) + ")) ";
    }
}
