package dev.runline.harness.support.regex.posix;

import java.util.List;

/**
 * One element of a parsed expression, and the operation of a state compiled from it. A group is no subtree but a pair
 * of marks in a sequence, because sub-matches are shared out over the flat sequence.
 *
 * @param value the byte or the group's number
 * @param set the bytes that a {@link #SET} takes
 * @param branches the choices of an {@link #EITHER}, the one body of a {@link #LOOP}, or for a {@link #BACK_REFERENCE}
 *     the body of its group
 * @param size the number of states that it compiles to
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and a BitSet is slow in a cold JVM.
record Node(int kind, int value, long[] set, List<List<Node>> branches, int size, int depth) {
    static final int BYTE = 0;
    static final int SET = 1;
    static final int EITHER = 2;
    /** Once or more. */
    static final int LOOP = 3;

    static final int OPEN = 4;
    static final int CLOSE = 5;
    static final int BACK_REFERENCE = 6;
    static final int LINE_START = 7;
    static final int LINE_END = 8;
    static final int WORD_START = 9;
    static final int WORD_END = 10;
    /** Only a state: the end of a loop's body. */
    static final int AGAIN = 11;
    /** Only a state: the end of a choice other than the last. */
    static final int JOIN = 12;

    private static final long[] NO_BYTES = new long[4];

    static Node leaf(int kind, int value) {
        return new Node(kind, value, NO_BYTES, List.of(), 1, 0);
    }

    static Node anyOf(long[] set) {
        return new Node(SET, 0, set, List.of(), 1, 0);
    }

    static Node over(int kind, int value, List<List<Node>> branches) {
        int size = 1;
        int depth = 0;
        for (List<Node> branch : branches) {
            size += 2;
            for (Node node : branch) {
                size += node.size;
                depth = Math.max(depth, node.depth);
            }
        }
        return new Node(kind, value, NO_BYTES, branches, size, depth + 1);
    }

    /** How many bytes it takes, or -1 if that can vary. */
    int width() {
        return kind <= SET ? 1 : branches.isEmpty() ? 0 : -1;
    }
}
