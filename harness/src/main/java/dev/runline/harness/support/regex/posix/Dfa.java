package dev.runline.harness.support.regex.posix;

import dev.runline.harness.support.text.Interrupts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs an {@link Nfa} through sets of its states, which are built when first reached and kept within a budget. */
final class Dfa {
    private static final int BUDGET_IN_WORDS = 1 << 20;
    private static final int INTERRUPT_MASK = 0xFFFF;
    /** A row of transitions is as big as the rest of a state many times over, and most searches are short. */
    private static final int STEPS_BEFORE_CACHING = 200;

    private final Nfa nfa;
    private final Map<State, State> states = new HashMap<>();
    private final long[] visited;
    private final int[] pending;
    private final int[] deferred;
    private final int[] reached;
    /** The states that a new attempt is in before it takes anything. */
    private final boolean[] initial;

    private long visit;
    private int spent;
    private int uncachedSteps;

    private static final class State {
        final int[] members;
        /** The state at which the run has matched. */
        final int goal;

        final int before;
        /** Whether a new attempt starts at each position. */
        final boolean searching;
        /** Whether the goal was reached just before the byte that led here. */
        final boolean matched;

        /** Whether no attempt is further on than a new one. LLVM starts a match at the last such position. */
        boolean idle = true;

        @Nullable
        State @Nullable [] row;

        State(int[] members, int goal, int before, boolean searching, boolean matched) {
            this.members = members;
            this.goal = goal;
            this.before = before;
            this.searching = searching;
            this.matched = matched;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof State that && flags() == that.flags() && Arrays.equals(members, that.members);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(members) * 31 + flags();
        }

        private int flags() {
            return (goal << 4) | (before << 2) | (searching ? 2 : 0) | (matched ? 1 : 0);
        }
    }

    Dfa(Nfa nfa) {
        this.nfa = nfa;
        visited = new long[nfa.size];
        pending = new int[3 * nfa.size + 1];
        reached = new int[nfa.size];
        deferred = new int[nfa.size];
        initial = new boolean[nfa.size];
        int waiting = 0;
        pending[waiting++] = nfa.entries[0];
        while (waiting > 0) {
            int member = pending[--waiting];
            int kind = nfa.kind[member];
            if (!initial[member] && kind > Node.SET && !Nfa.isAssertion(kind)) {
                waiting = pushSuccessors(member, waiting);
            }
            initial[member] = true;
        }
    }

    /**
     * Looks for a match that starts at or after {@code start}.
     *
     * @return the position from which to try for it, if there is a match; else the complement of where the look
     *     ended, which with {@code oneLine} is after the first newline
     */
    int scan(SearchedText subject, int start, boolean oneLine) {
        byte[] text = subject.text();
        int to = subject.to();
        State state = first(new int[0], 0, subject.before(start), true);
        int idle = start;
        for (int at = start; at < to; at++) {
            if (state.idle) {
                idle = at;
            }
            int c = text[at] & 0xFF;
            state = step(state, c, at);
            if (state.matched) {
                return idle;
            }
            if (c == '\n' && oneLine) {
                return ~(at + 1);
            }
        }
        return advance(state, Nfa.EDGE, -1).matched ? (state.idle ? to : idle) : ~(to + 1);
    }

    /** The furthest position up to {@code limit} at which a run from {@code entry} reaches {@code goal}, or -1. */
    int longest(SearchedText subject, int entry, int goal, int start, int limit) {
        Interrupts.check();
        byte[] text = subject.text();
        State state = first(new int[] {entry}, goal, subject.before(start), false);
        int end = -1;
        for (int at = start; at < limit; at++) {
            state = step(state, text[at] & 0xFF, at);
            if (state.matched) {
                end = at;
            }
            if (state.members.length == 0) {
                return end;
            }
        }
        return advance(state, subject.after(limit), -1).matched ? limit : end;
    }

    private State first(int[] members, int goal, int before, boolean searching) {
        return intern(new State(members, goal, nfa.hasAssertion ? before : Nfa.OTHER, searching, false));
    }

    private State step(State state, int c, int at) {
        if ((at & INTERRUPT_MASK) == 0) {
            Interrupts.check();
        }
        @Nullable State[] row = state.row;
        State known = row == null ? null : row[c];
        return known != null ? known : build(state, c);
    }

    private State build(State state, int c) {
        Interrupts.check();
        State target = intern(advance(state, nfa.hasAssertion ? Nfa.side(c) : Nfa.OTHER, c));
        if (uncachedSteps < STEPS_BEFORE_CACHING) {
            uncachedSteps++;
            return target;
        }
        @Nullable State[] row = state.row;
        if (row == null) {
            row = new State[256];
            state.row = row;
            spent += row.length;
        }
        row[c] = target;
        return target;
    }

    private State intern(State state) {
        if (uncachedSteps < STEPS_BEFORE_CACHING) {
            return state;
        }
        if (spent > BUDGET_IN_WORDS) {
            for (State old : states.keySet()) {
                old.row = null;
            }
            states.clear();
            spent = 0;
        }
        State known = states.putIfAbsent(state, state);
        if (known != null) {
            return known;
        }
        spent += state.members.length + 24;
        return state;
    }

    /** Follows the empty moves that the two sides of the position allow, then takes {@code c} unless it is -1. */
    private State advance(State state, int after, int c) {
        visit++;
        int waiting = state.members.length;
        System.arraycopy(state.members, 0, pending, 0, waiting);
        if (state.searching) {
            pending[waiting++] = nfa.entries[0];
        }
        int count = 0;
        boolean matched = false;
        boolean idle = true;
        // LLVM tests line ends first and word ends second, so that none of the first holds right after the second.
        int wordEnds = 0;
        boolean atWordEnds = false;
        while (waiting > 0 || wordEnds > 0) {
            if (waiting == 0) {
                atWordEnds = true;
                pending[waiting++] = deferred[--wordEnds];
            }
            int member = pending[--waiting];
            if (visited[member] == visit) {
                continue;
            }
            visited[member] = visit;
            int kind = nfa.kind[member];
            if (member == state.goal) {
                matched = true;
            } else if (kind <= Node.SET) {
                if (c >= 0 && nfa.takes(member, c)) {
                    reached[count++] = nfa.next[member];
                    idle &= initial[nfa.next[member]];
                }
            } else if (!Nfa.isAssertion(kind)) {
                waiting = pushSuccessors(member, waiting);
            } else if (Nfa.holds(kind, state.before, after)) {
                if (kind >= Node.WORD_START) {
                    deferred[wordEnds++] = nfa.next[member];
                } else if (!atWordEnds) {
                    pending[waiting++] = nfa.next[member];
                }
            }
        }
        int[] members = Arrays.copyOf(reached, count);
        if (count > 1 && uncachedSteps >= STEPS_BEFORE_CACHING) {
            Arrays.sort(members);
        }
        var target = new State(members, state.goal, after, state.searching, matched);
        target.idle = idle;
        return target;
    }

    private int pushSuccessors(int member, int waiting) {
        int count = waiting;
        pending[count++] = nfa.next[member];
        if (nfa.kind[member] == Node.EITHER || nfa.kind[member] == Node.AGAIN) {
            pending[count++] = nfa.operand[member];
        }
        return count;
    }
}
