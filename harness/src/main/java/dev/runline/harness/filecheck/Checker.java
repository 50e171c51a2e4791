package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.support.text.Interrupts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs checks over the input. */
final class Checker {
    private static final int FAILED = -1;

    private final SourceBuffer input;
    private final Variables variables;
    private final FileCheckOptions options;
    private final DiagnosticPrinter console;
    private final int verbosity;
    private final List<Problem> problems = new ArrayList<>();
    private @Nullable Findings findings;

    Checker(SourceBuffer input, Variables variables, FileCheckOptions options, DiagnosticPrinter console) {
        this.input = input;
        this.variables = variables;
        this.options = options;
        this.console = console;
        verbosity = options.verbosity();
    }

    /** Made on first use, so that a quiet pass loads none of the reporting. */
    Findings findings() {
        if (findings == null) {
            findings = new Findings(input, variables, options, console);
        }
        return findings;
    }

    /** Labels are found first and cut the input into blocks. A failure ends only its block. */
    boolean passes(List<Check> checks) {
        boolean passed = true;
        int blockStart = 0;
        for (int first = 0; first < checks.size(); ) {
            int last = first;
            while (last + 1 < checks.size() && checks.get(last).pattern().kind() != DirectiveKind.LABEL) {
                last++;
            }
            int blockEnd = input.length;
            CheckPattern closing = checks.get(last).pattern();
            if (closing.kind() == DirectiveKind.LABEL) {
                int[] label = expect(closing, blockStart, input.length, 1);
                if (label == null) {
                    return false;
                }
                blockEnd = label[1];
            }
            if (first > 0 && options.scopeVariables()) {
                variables.endScope();
            }
            int at = blockStart;
            for (int i = first; i <= last && at != FAILED; i++) {
                at = run(checks.get(i), at, blockEnd);
                checks.get(i).pattern().release();
            }
            passed &= at != FAILED;
            blockStart = blockEnd;
            first = last + 1;
        }
        return passed;
    }

    /** The end of the check's match. */
    private int run(Check check, int from, int to) {
        List<CheckPattern> nots = new ArrayList<>();
        int previousEnd = runPreceding(check.preceding(), nots, from, to);
        if (previousEnd == FAILED) {
            return FAILED;
        }
        CheckPattern pattern = check.pattern();
        int start = previousEnd;
        int end = previousEnd;
        for (int done = 0; done < pattern.directive.count(); done++) {
            int[] match = expect(pattern, end, to, done + 1);
            if (match == null) {
                return FAILED;
            }
            start = done == 0 ? match[0] : start;
            end = match[1];
        }
        return isOnRightLine(pattern, previousEnd, start, end) && areAbsent(nots, previousEnd, start) ? end : FAILED;
    }

    /** Matches each group of -DAG directives, and leaves in {@code nots} the -NOT directives after the last. */
    private int runPreceding(List<CheckPattern> patterns, List<CheckPattern> nots, int from, int to) {
        int groupStart = from;
        List<int[]> taken = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            CheckPattern pattern = patterns.get(i);
            if (pattern.kind() == DirectiveKind.NOT) {
                nots.add(pattern);
                continue;
            }
            if (!place(pattern, taken, groupStart, to)) {
                return FAILED;
            }
            pattern.release();
            if (i + 1 == patterns.size() || patterns.get(i + 1).kind() == DirectiveKind.NOT) {
                if (!areAbsent(nots, groupStart, taken.get(0)[0])) {
                    return FAILED;
                }
                groupStart = taken.get(taken.size() - 1)[1];
                nots.clear();
                taken.clear();
            }
        }
        return groupStart;
    }

    /** Finds a match that overlaps none of those taken, which are in the order of the input, and adds it to them. */
    private boolean place(CheckPattern pattern, List<int[]> taken, int from, int to) {
        int at = from;
        for (int index = 0; ; index++) {
            int[] match = find(pattern, at, to);
            if (match == null) {
                findings().missing(pattern, at, to, 1, problems);
                return false;
            }
            if (verbosity == 2) {
                findings().found(pattern, match, 1);
            }
            while (index < taken.size() && taken.get(index)[1] <= match[0]) {
                index++;
            }
            if (options.allowDagOverlap() && !taken.isEmpty()) {
                int[] hull = taken.get(0);
                taken.set(0, new int[] {Math.min(hull[0], match[0]), Math.max(hull[1], match[1])});
            } else if (index == taken.size() || taken.get(index)[0] >= match[1]) {
                taken.add(index, match);
            } else {
                if (verbosity == 2) {
                    findings().discarded(taken.get(index));
                }
                at = taken.get(index)[1];
                continue;
            }
            if (verbosity == 1) {
                findings().found(pattern, match, 1);
            }
            return true;
        }
    }

    private boolean areAbsent(List<CheckPattern> nots, int from, int to) {
        boolean absent = true;
        for (CheckPattern pattern : nots) {
            int[] match = find(pattern, from, to);
            pattern.release();
            if (match != null) {
                findings().found(pattern, match, 1);
            } else if (verbosity == 2 || !problems.isEmpty()) {
                findings().missing(pattern, from, to, 1, problems);
            }
            absent &= match == null && problems.isEmpty();
        }
        return absent;
    }

    private boolean isOnRightLine(CheckPattern pattern, int previousEnd, int start, int end) {
        DirectiveKind kind = pattern.kind();
        if (kind != DirectiveKind.NEXT && kind != DirectiveKind.EMPTY && kind != DirectiveKind.SAME) {
            return true;
        }
        byte[] text = input.bytes;
        int breaks = 0;
        int secondLine = previousEnd;
        for (int i = previousEnd; i < start && breaks < 2; i++) {
            if (SourceBuffer.isLineBreak(text[i])) {
                if (i + 1 < start && SourceBuffer.isLineBreak(text[i + 1]) && text[i + 1] != text[i]) {
                    i++;
                }
                secondLine = ++breaks == 1 ? i + 1 : secondLine;
            }
        }
        if (breaks == (kind == DirectiveKind.SAME ? 0 : 1)) {
            return true;
        }
        findings().wrongLine(pattern, previousEnd, breaks == 0 ? -1 : secondLine, start, end);
        return false;
    }

    private int @Nullable [] expect(CheckPattern pattern, int from, int to, int round) {
        int[] match = find(pattern, from, to);
        if (match == null) {
            findings().missing(pattern, from, to, round, problems);
        } else if (verbosity > (pattern.kind() == DirectiveKind.END_OF_INPUT ? 1 : 0)) {
            findings().found(pattern, match, round);
        }
        return match;
    }

    private int @Nullable [] find(CheckPattern pattern, int from, int to) {
        Interrupts.check();
        problems.clear();
        return pattern.find(input, from, to, variables, problems);
    }
}
