package dev.runline.harness.support.regex.posix;

import java.util.List;

/** An expression as a graph of states, numbered from 1. State 0 is the end. */
final class Nfa {
    /** What lies on one side of a position: a newline or the edge of the searched range. */
    static final int EDGE = 0;

    static final int WORD = 1;
    static final int OTHER = 2;

    final int[] kind;
    final int[] next;
    /** The second way on from a choice; for other states the byte, or the number of the group or loop. */
    final int[] operand;

    final long[][] sets;
    /** The first state of each top-level node, and then the end. */
    final int[] entries;

    private final boolean ignoreCase;
    private final boolean exact;
    int size = 1;
    int loops;
    boolean takesNewline;
    boolean hasBackReference;
    boolean hasAssertion;

    /** Unless {@code exact}, a back-reference stands for anything that its group could take. */
    Nfa(List<Node> nodes, boolean ignoreCase, boolean exact) {
        this.ignoreCase = ignoreCase;
        this.exact = exact;
        int capacity = 1;
        for (Node node : nodes) {
            capacity += node.size();
        }
        kind = new int[capacity];
        next = new int[capacity];
        operand = new int[capacity];
        sets = new long[capacity][];
        entries = new int[nodes.size() + 1];
        for (int i = nodes.size() - 1; i >= 0; i--) {
            entries[i] = compile(nodes.get(i), entries[i + 1]);
        }
    }

    static int side(int c) {
        return c == '\n' ? EDGE : ByteSets.isWord(c) ? WORD : OTHER;
    }

    static boolean isAssertion(int kind) {
        return kind >= Node.LINE_START && kind <= Node.WORD_END;
    }

    static boolean holds(int assertion, int before, int after) {
        return switch (assertion) {
            case Node.LINE_START -> before == EDGE;
            case Node.LINE_END -> after == EDGE;
            case Node.WORD_START -> before != WORD && after == WORD;
            case Node.WORD_END -> before == WORD && after != WORD;
            default -> true;
        };
    }

    boolean takes(int state, int c) {
        if (kind[state] == Node.SET) {
            return ByteSets.has(sets[state], c);
        }
        return operand[state] == c || (ignoreCase && operand[state] == ByteSets.otherCase(c));
    }

    private int compile(List<Node> nodes, int then) {
        int state = then;
        for (int i = nodes.size() - 1; i >= 0; i--) {
            state = compile(nodes.get(i), state);
        }
        return state;
    }

    private int compile(Node node, int then) {
        List<List<Node>> branches = node.branches();
        if (node.kind() == Node.EITHER) {
            int state = compile(branches.get(branches.size() - 1), then);
            for (int i = branches.size() - 2; i >= 0; i--) {
                state = add(Node.EITHER, compile(branches.get(i), add(Node.JOIN, then, 0)), state);
            }
            return state;
        }
        if (node.kind() == Node.LOOP) {
            int again = add(Node.AGAIN, then, 0);
            int body = compile(branches.get(0), again);
            operand[again] = add(Node.LOOP, body, loops++);
            return operand[again];
        }
        if (node.kind() == Node.BACK_REFERENCE && !exact) {
            hasBackReference = true;
            return compile(branches.get(0), then);
        }
        int state = add(node.kind(), then, node.value());
        sets[state] = node.set();
        takesNewline |= node.kind() <= Node.SET && takes(state, '\n');
        hasAssertion |= isAssertion(node.kind());
        return state;
    }

    private int add(int stateKind, int then, int value) {
        kind[size] = stateKind;
        next[size] = then;
        operand[size] = value;
        return size++;
    }
}
