package dev.runline.harness.support.regex.posix;

import dev.runline.harness.support.text.Interrupts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decides whether a span matches an expression that has back-references. Its stack is on the heap. */
final class Backtracker {
    private final Nfa nfa;
    private final int groupSlots;
    /** Pairs: a state and a position to try, or the complement of a slot and the value to put back. */
    private int[] trail = new int[64];

    private int depth;

    Backtracker(Nfa nfa, int groups) {
        this.nfa = nfa;
        groupSlots = 2 * (groups + 1);
    }

    /** The groups' bounds if exactly {@code [start, end)} matches. */
    int @Nullable [] match(SearchedText subject, int start, int end) {
        // After the groups comes, for each loop, where its present round began.
        int[] slots = new int[groupSlots + nfa.loops];
        Arrays.fill(slots, -1);
        depth = 0;
        push(nfa.entries[0], start);
        while (depth > 0) {
            int value = trail[--depth];
            int key = trail[--depth];
            if (key < 0) {
                slots[~key] = value;
            } else if (follow(subject, key, value, end, slots)) {
                slots[0] = start;
                slots[1] = end;
                int[] bounds = new int[groupSlots];
                for (int i = 0; i < groupSlots; i++) {
                    bounds[i] = Math.max(slots[i], 0);
                }
                return bounds;
            }
        }
        return null;
    }

    private boolean follow(SearchedText subject, int entry, int start, int end, int[] slots) {
        Interrupts.check();
        byte[] text = subject.text();
        int at = start;
        int state = entry;
        while (state != 0) {
            int operand = nfa.operand[state];
            int next = nfa.next[state];
            switch (nfa.kind[state]) {
                case Node.BYTE, Node.SET -> {
                    if (at == end || !nfa.takes(state, text[at] & 0xFF)) {
                        return false;
                    }
                    at++;
                }
                case Node.EITHER -> push(operand, at);
                case Node.LOOP -> set(slots, groupSlots + operand, at);
                case Node.AGAIN -> {
                    if (slots[groupSlots + nfa.operand[operand]] != at) {
                        push(next, at);
                        next = operand;
                    }
                }
                case Node.OPEN -> set(slots, 2 * operand, at);
                case Node.CLOSE -> set(slots, 2 * operand + 1, at);
                case Node.BACK_REFERENCE -> {
                    int from = slots[2 * operand];
                    int to = slots[2 * operand + 1];
                    if (to < 0 || to < from || to - from > end - at) {
                        return false;
                    }
                    if (!Arrays.equals(text, from, to, text, at, at + to - from)) {
                        return false;
                    }
                    at += to - from;
                }
                default -> {
                    if (!Nfa.holds(nfa.kind[state], subject.before(at), subject.after(at))) {
                        return false;
                    }
                }
            }
            state = next;
        }
        return at == end;
    }

    private void set(int[] slots, int slot, int value) {
        push(~slot, slots[slot]);
        slots[slot] = value;
    }

    private void push(int key, int value) {
        if (depth == trail.length) {
            trail = Arrays.copyOf(trail, (int) Math.min(2L * depth, Integer.MAX_VALUE - 1));
        }
        trail[depth++] = key;
        trail[depth++] = value;
    }
}
