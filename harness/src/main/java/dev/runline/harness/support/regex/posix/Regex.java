package dev.runline.harness.support.regex.posix;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled POSIX extended expression that finds the leftmost-longest match. For one thread at a time. */
public final class Regex {
    private final List<Node> nodes;
    private final int groups;
    private final Nfa nfa;
    private final Dfa dfa;
    private final @Nullable Backtracker backtracker;
    /** The longest string that every match holds. */
    private final Substring required;
    /** How far into a match that string lies, or -1 if that varies. */
    private final int requiredOffset;

    public Regex(String pattern, boolean ignoreCase) throws RegexException {
        var parser = new RegexParser(pattern, ignoreCase);
        nodes = parser.parse();
        groups = parser.groups();
        nfa = new Nfa(nodes, ignoreCase, false);
        dfa = new Dfa(nfa);
        backtracker = nfa.hasBackReference ? new Backtracker(new Nfa(nodes, ignoreCase, true), groups) : null;

        var run = new StringBuilder();
        String best = "";
        int bestOffset = -1;
        int offset = 0;
        for (int i = 0; i <= nodes.size(); i++) {
            int width = i < nodes.size() ? nodes.get(i).width() : -1;
            if (width == 1 && nodes.get(i).kind() == Node.BYTE) {
                run.append((char) nodes.get(i).value());
            } else if (width != 0) {
                if (run.length() > best.length()) {
                    best = run.toString();
                    bestOffset = offset < 0 ? -1 : offset - run.length();
                }
                run.setLength(0);
            }
            offset = offset < 0 || width < 0 ? -1 : offset + width;
        }
        required = new Substring(best, ignoreCase);
        requiredOffset = bestOffset;
    }

    /** Checks a pattern without compiling it, and returns its number of groups. */
    public static int countGroups(String pattern) throws RegexException {
        var parser = new RegexParser(pattern, false);
        parser.parse();
        return parser.groups();
    }

    /** Appends a pattern that matches just this text. */
    public static void quote(String text, StringBuilder out) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 0 || "()^$|*+?.[]\\{}".indexOf(c) >= 0) {
                out.append('\\');
            }
            out.append(c);
        }
    }

    /**
     * The first match within {@code [from, to)}: its start and end, and then those of each group up to
     * {@code lastGroup}. Bounds are valid only for groups that lie in no repetition or alternative.
     */
    public int @Nullable [] find(byte[] text, int from, int to, int lastGroup) {
        var subject = new SearchedText(text, from, to);
        boolean byLine = required.length() > 0 && !nfa.takesNewline;
        int start = from;
        while (start <= to) {
            int hit = required.find(text, start + Math.max(requiredOffset, 0), to);
            if (hit < 0) {
                return null;
            }
            if (requiredOffset >= 0) {
                start = hit - requiredOffset;
                int[] match = matchAt(subject, start, lastGroup);
                if (match != null) {
                    return match;
                }
            } else if (byLine) {
                while (hit > start && text[hit - 1] != '\n') {
                    hit--;
                }
                start = hit;
            }
            start = dfa.scan(subject, start, byLine);
            if (start < 0) {
                start = ~start;
                continue;
            }
            // Back-references can refuse what the automaton took, so these attempts end with the line.
            do {
                int[] match = matchAt(subject, start, lastGroup);
                if (match != null) {
                    return match;
                }
            } while (start++ < to && (backtracker == null || text[start - 1] != '\n'));
        }
        return null;
    }

    private int @Nullable [] matchAt(SearchedText subject, int start, int lastGroup) {
        int end = dfa.longest(subject, nfa.entries[0], 0, start, subject.to());
        if (backtracker == null) {
            return end < 0 ? null : share(subject, start, end, lastGroup);
        }
        while (end >= 0) {
            int[] match = backtracker.match(subject, start, end);
            if (match != null) {
                return match;
            }
            end = end == start ? -1 : dfa.longest(subject, nfa.entries[0], 0, start, end - 1);
        }
        return null;
    }

    /** Gives each node, from the left, the most that still lets the others match the rest. */
    private int[] share(SearchedText subject, int start, int end, int lastGroup) {
        int[] bounds = new int[2 * (Math.max(groups, lastGroup) + 1)];
        bounds[0] = start;
        bounds[1] = end;
        if (lastGroup == 0) {
            return bounds;
        }
        int lastVarying = nodes.size() - 1;
        int tail = 0;
        for (; lastVarying >= 0 && nodes.get(lastVarying).width() >= 0; lastVarying--) {
            tail += nodes.get(lastVarying).width();
        }
        int at = start;
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            if (node.kind() == Node.OPEN) {
                bounds[2 * node.value()] = at;
            } else if (node.kind() == Node.CLOSE) {
                bounds[2 * node.value() + 1] = at;
                if (node.value() == lastGroup) {
                    break;
                }
            } else if (node.width() >= 0) {
                at += node.width();
            } else if (i == lastVarying) {
                at = end - tail;
            } else {
                int rest = nfa.entries[i + 1];
                int split = end - tail + 1;
                do {
                    split = dfa.longest(subject, nfa.entries[i], rest, at, split - 1);
                } while (dfa.longest(subject, rest, 0, split, end) != end);
                at = split;
            }
        }
        return bounds;
    }
}
