package dev.runline.harness.support.regex.posix;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a POSIX extended expression. Neither {@code .} nor a negated set takes a newline. */
final class RegexParser {
    private static final int MAX_COUNT = 255;
    private static final int UNBOUNDED = MAX_COUNT + 1;
    private static final int MAX_DEPTH = 250;
    private static final int MAX_STATES = 4_000_000;
    private static final String BAD_REPEAT = "repetition-operator operand invalid";
    private static final String BAD_COUNT = "invalid repetition count(s)";
    private static final String BAD_PARENTHESES = "parentheses not balanced";
    private static final String BAD_BRACKETS = "brackets ([ ]) not balanced";
    private static final String BAD_RANGE = "invalid character range";
    private static final String BAD_CLASS = "invalid character class";
    private static final String BAD_ELEMENT = "invalid collating element";

    private final String text;
    private final boolean ignoreCase;
    private final Map<Integer, List<Node>> closedGroups = new HashMap<>();
    private int at;
    private int groups;
    private long states;

    RegexParser(String text, boolean ignoreCase) {
        this.text = text;
        this.ignoreCase = ignoreCase;
    }

    int groups() {
        return groups;
    }

    List<Node> parse() throws RegexException {
        return alternatives(0);
    }

    private List<Node> alternatives(int depth) throws RegexException {
        limitDepth(depth);
        List<List<Node>> branches = new ArrayList<>();
        do {
            List<Node> branch = new ArrayList<>();
            int start = at;
            while (peek(0) >= 0 && peek(0) != '|' && (depth == 0 || peek(0) != ')')) {
                piece(branch, depth);
            }
            require(at > start, "empty (sub)expression");
            branches.add(branch);
        } while (eat('|'));
        return branches.size() == 1 ? branches.get(0) : List.of(Node.over(Node.EITHER, 0, branches));
    }

    private void piece(List<Node> out, int depth) throws RegexException {
        int first = out.size();
        boolean caret = peek(0) == '^';
        atom(out, depth);
        grow(1);
        if (!atRepetition()) {
            return;
        }
        require(!caret, BAD_REPEAT);
        int operator = text.charAt(at++);
        int min = operator == '+' ? 1 : 0;
        int max = operator == '?' ? 1 : UNBOUNDED;
        if (operator == '{') {
            min = count();
            max = !eat(',') ? min : isDigit(peek(0)) ? count() : UNBOUNDED;
            require(min <= max, BAD_COUNT);
            require(eat('}'), text.indexOf('}', at) < 0 ? "braces not balanced" : BAD_COUNT);
        }
        require(!atRepetition(), BAD_REPEAT);
        List<Node> body = new ArrayList<>();
        while (out.size() > first) {
            body.add(out.remove(out.size() - 1));
        }
        Collections.reverse(body);
        repeat(out, body, min, max);
    }

    private void repeat(List<Node> out, List<Node> body, int min, int max) throws RegexException {
        if (max == 0) {
            return;
        }
        Node optional = optional(body);
        limitDepth(optional.depth());
        grow((long) optional.size() * Math.max(0, (max == UNBOUNDED ? min : max) - 1));
        List<Node> copies = min == 0 ? new ArrayList<>() : out;
        for (int i = 1; i < min; i++) {
            copies.addAll(body);
        }
        if (max == UNBOUNDED) {
            copies.add(Node.over(Node.LOOP, 0, List.of(body)));
        } else {
            for (int i = Math.max(min, 1); i < max; i++) {
                copies.add(optional);
            }
            copies.addAll(body);
        }
        if (min == 0) {
            out.add(optional(copies));
        }
    }

    private static Node optional(List<Node> body) {
        return Node.over(Node.EITHER, 0, List.of(body, List.of()));
    }

    private void atom(List<Node> out, int depth) throws RegexException {
        require(!atRepetition(), BAD_REPEAT);
        int c = text.charAt(at++);
        switch (c) {
            case '(' -> group(out, depth);
            case ')' -> throw new RegexException(BAD_PARENTHESES, false);
            case '^' -> out.add(Node.leaf(Node.LINE_START, 0));
            case '$' -> out.add(Node.leaf(Node.LINE_END, 0));
            case '.' -> out.add(Node.anyOf(new long[] {~(1L << '\n'), -1, -1, -1}));
            case '[' -> out.add(bracket());
            case '\\' -> out.add(escape());
            default -> out.add(Node.leaf(Node.BYTE, c));
        }
    }

    private void group(List<Node> out, int depth) throws RegexException {
        require(peek(0) >= 0, BAD_PARENTHESES);
        int number = ++groups;
        List<Node> body = peek(0) == ')' ? List.of() : alternatives(depth + 1);
        require(eat(')'), BAD_PARENTHESES);
        closedGroups.put(number, body);
        out.add(Node.leaf(Node.OPEN, number));
        out.addAll(body);
        out.add(Node.leaf(Node.CLOSE, number));
    }

    private Node escape() throws RegexException {
        require(peek(0) >= 0, "trailing backslash (\\)");
        int c = text.charAt(at++);
        if (c < '1' || c > '9') {
            return Node.leaf(Node.BYTE, c);
        }
        List<Node> body = closedGroups.get(c - '0');
        if (body == null) {
            throw new RegexException("invalid backreference number", false);
        }
        Node reference = Node.over(Node.BACK_REFERENCE, c - '0', List.of(body));
        grow(reference.size());
        limitDepth(reference.depth());
        return reference;
    }

    private Node bracket() throws RegexException {
        if (text.startsWith("[:<:]]", at) || text.startsWith("[:>:]]", at)) {
            at += 6;
            return Node.leaf(peek(-4) == '<' ? Node.WORD_START : Node.WORD_END, 0);
        }
        long[] set = new long[4];
        boolean negated = eat('^');
        if (eat(']') || eat('-')) {
            ByteSets.add(set, peek(-1));
        }
        while (peek(0) >= 0 && peek(0) != ']' && !text.startsWith("-]", at)) {
            bracketTerm(set);
        }
        if (eat('-')) {
            ByteSets.add(set, '-');
        }
        require(eat(']'), BAD_BRACKETS);
        for (int c = 'A'; ignoreCase && c <= 'z'; c++) {
            if (ByteSets.has(set, c)) {
                ByteSets.add(set, ByteSets.otherCase(c));
            }
        }
        if (negated) {
            ByteSets.add(set, '\n');
            set = new long[] {~set[0], ~set[1], ~set[2], ~set[3]};
        }
        return Node.anyOf(set);
    }

    private void bracketTerm(long[] set) throws RegexException {
        require(peek(0) != '-', BAD_RANGE);
        if (eat("[:")) {
            require(peek(0) >= 0, BAD_BRACKETS);
            int start = at;
            while (peek(0) >= 0 && ByteSets.otherCase(peek(0)) != peek(0)) {
                at++;
            }
            String ranges = ByteSets.ranges(text.substring(start, at));
            require(!ranges.isEmpty(), BAD_CLASS);
            require(peek(0) >= 0, BAD_BRACKETS);
            require(eat(":]"), BAD_CLASS);
            for (int i = 0; i < ranges.length(); i += 2) {
                addRange(set, ranges.charAt(i), ranges.charAt(i + 1));
            }
        } else if (eat("[=")) {
            require(peek(0) != '-' && peek(0) != ']', BAD_ELEMENT);
            ByteSets.add(set, element("=]"));
        } else {
            int first = symbol();
            int last = first;
            if (peek(0) == '-' && peek(1) >= 0 && peek(1) != ']') {
                at++;
                last = symbol();
            }
            // LLVM orders bytes as signed chars.
            require((byte) first <= (byte) last, BAD_RANGE);
            addRange(set, (byte) first, (byte) last);
        }
    }

    private static void addRange(long[] set, int first, int last) {
        for (int c = first; c <= last; c++) {
            ByteSets.add(set, c & 0xFF);
        }
    }

    private int symbol() throws RegexException {
        return eat("[.") ? element(".]") : text.charAt(at++);
    }

    private int element(String closer) throws RegexException {
        int end = text.indexOf(closer, at);
        require(end >= 0, BAD_BRACKETS);
        int code = end == at + 1 ? text.charAt(at) : CharacterNames.code(text.substring(at, end));
        require(code >= 0, BAD_ELEMENT);
        at = end + 2;
        return code;
    }

    private int count() throws RegexException {
        int count = 0;
        while (isDigit(peek(0))) {
            count = count * 10 + text.charAt(at++) - '0';
            require(count <= MAX_COUNT, BAD_COUNT);
        }
        return count;
    }

    private boolean atRepetition() {
        int c = peek(0);
        return c == '*' || c == '+' || c == '?' || (c == '{' && isDigit(peek(1)));
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private int peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : -1;
    }

    private boolean eat(char c) {
        boolean there = peek(0) == c;
        at += there ? 1 : 0;
        return there;
    }

    private boolean eat(String word) {
        boolean there = text.startsWith(word, at);
        at += there ? word.length() : 0;
        return there;
    }

    private void grow(long more) throws RegexException {
        states += more;
        if (states > MAX_STATES) {
            throw new RegexException("more than " + MAX_STATES + " elements once repetitions are written out", true);
        }
    }

    private static void limitDepth(int depth) throws RegexException {
        if (depth > MAX_DEPTH) {
            throw new RegexException("nested more than " + MAX_DEPTH + " deep", true);
        }
    }

    private static void require(boolean holds, String message) throws RegexException {
        if (!holds) {
            throw new RegexException(message, false);
        }
    }
}
