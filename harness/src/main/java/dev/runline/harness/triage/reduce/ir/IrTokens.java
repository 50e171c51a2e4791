package dev.runline.harness.triage.reduce.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** The words and signs of a line of IR, and a place among them. */
final class IrTokens {
    private final List<String> tokens = new ArrayList<>();
    private int at;

    IrTokens(String line) {
        scan(line, (start, end) -> tokens.add(line.substring(start, end)));
    }

    private interface Sink {
        void token(int start, int end);
    }

    /** Returns where the comment starts, or else the end. */
    private static int scan(String line, Sink sink) {
        int at = 0;
        while (at < line.length() && line.charAt(at) != ';') {
            int start = at;
            if (Character.isWhitespace(line.charAt(at))) {
                at++;
                continue;
            }
            at += "%@$!#".indexOf(line.charAt(at)) >= 0 ? 1 : 0;
            if (line.startsWith("\"", at)) {
                int close = line.indexOf('"', at + 1);
                at = close < 0 ? line.length() : close + 1;
            } else {
                while (at < line.length() && isOfWord(line.charAt(at))) {
                    at++;
                }
            }
            at = Math.max(at, start + 1);
            sink.token(start, at);
        }
        return at;
    }

    private static boolean isOfWord(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '-' || c == '$' || c == '+';
    }

    static String withoutComment(String line) {
        return line.indexOf(';') < 0 ? line : line.substring(0, scan(line, (start, end) -> {}));
    }

    /** The tokens that name a value, label, type, comdat, attribute group or metadata. */
    static List<String> names(String line) {
        var names = new ArrayList<String>();
        scan(line, (start, end) -> {
            if (end - start > 1 && "%@$!#".indexOf(line.charAt(start)) >= 0) {
                names.add(line.substring(start, end));
            }
        });
        return names;
    }

    static String replace(String line, UnaryOperator<String> change) {
        var text = new StringBuilder();
        int[] done = {0};
        scan(line, (start, end) -> {
            text.append(line, done[0], start).append(change.apply(line.substring(start, end)));
            done[0] = end;
        });
        return text.append(line, done[0], line.length()).toString();
    }

    /** The items between the bracket at that place and its partner, and then all that follows the partner. */
    static List<String> listAt(String line, int open) {
        var items = new ArrayList<String>();
        String rest = line.substring(open);
        int[] depth = {0};
        int[] from = {1};
        scan(rest, (start, end) -> {
            char c = rest.charAt(start);
            if (depth[0] >= 0) {
                depth[0] += "([{<".indexOf(c) >= 0 ? 1 : ")]}>".indexOf(c) >= 0 ? -1 : 0;
                if (depth[0] == 0 || (depth[0] == 1 && c == ',')) {
                    items.add(rest.substring(from[0], start).strip());
                    from[0] = end;
                    depth[0] = depth[0] == 0 ? -1 : 1;
                }
            }
        });
        items.remove("");
        items.add(rest.substring(from[0]));
        return items;
    }

    /** Empty at the end. */
    String peek() {
        return peek(0);
    }

    String peek(int ahead) {
        return at + ahead < tokens.size() ? tokens.get(at + ahead) : "";
    }

    String next() {
        if (at == tokens.size()) {
            throw new UnknownIrException("the end of '" + String.join(" ", tokens) + "'");
        }
        return tokens.get(at++);
    }

    boolean accept(String token) {
        boolean found = peek().equals(token);
        at += found ? 1 : 0;
        return found;
    }

    void expect(String token) {
        if (!accept(token)) {
            throw new UnknownIrException("'" + peek() + "' in '" + String.join(" ", tokens) + "'");
        }
    }

    int integer() {
        try {
            return Integer.parseInt(next());
        } catch (NumberFormatException e) {
            throw new UnknownIrException("a number in '" + String.join(" ", tokens) + "'");
        }
    }

    /** Skips a parenthesis, if one starts here. */
    void skipGroup() {
        for (int depth = accept("(") ? 1 : 0; depth > 0; ) {
            String token = next();
            depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
        }
    }
}
