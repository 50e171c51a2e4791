package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.Mark.Outcome;
import dev.runline.harness.filecheck.options.EditDistance;
import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.support.text.Interrupts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reports searches. Errors are printed at once; remarks are printed only if no dump will show them. */
final class Findings {
    private static final int NEAR_MISS_RANGE = 4096;
    private static final int NEAR_MISS_DISTANCE = 50;

    final List<Mark> marks = new ArrayList<>();

    private final SourceBuffer input;
    private final Variables variables;
    private final DiagnosticPrinter console;
    private final boolean dumping;
    private final boolean verbose;

    Findings(SourceBuffer input, Variables variables, FileCheckOptions options, DiagnosticPrinter console) {
        this.input = input;
        this.variables = variables;
        this.console = console;
        dumping = !options.dumpMode().equals("never");
        verbose = options.verbosity() > 0;
    }

    void found(CheckPattern pattern, int[] match, int round) {
        boolean error = pattern.kind() == DirectiveKind.NOT;
        var mark = new Mark(pattern, error ? Outcome.FOUND_BUT_EXCLUDED : Outcome.FOUND, match[0], match[1], "");
        marks.add(mark);
        if (isPrinted(mark)) {
            headline(mark, "found", round);
            console.note(input, match[0], match[1], "found here");
        }
        noteSubstitutions(mark);
        List<CheckPattern.Capture> captures = new ArrayList<>(pattern.captures);
        captures.sort(Comparator.comparingInt((CheckPattern.Capture capture) -> match[2 * capture.group()])
                .thenComparing(capture -> capture.number() != null)
                .thenComparing(CheckPattern.Capture::name));
        for (CheckPattern.Capture capture : captures) {
            note(
                    mark,
                    match[2 * capture.group()],
                    match[2 * capture.group() + 1],
                    "captured var \"" + capture.name() + "\"");
        }
    }

    void missing(CheckPattern pattern, int from, int to, int round, List<Problem> problems) {
        boolean expected = pattern.kind() != DirectiveKind.NOT;
        Outcome outcome = !problems.isEmpty() ? Outcome.INVALID : expected ? Outcome.MISSING : Outcome.ABSENT;
        var mark = new Mark(pattern, outcome, from, to, "");
        marks.add(mark);
        for (Problem problem : problems) {
            console.print(problem);
            marks.add(new Mark(pattern, outcome, from, from, problem.message()));
        }
        if (problems.isEmpty() && isPrinted(mark)) {
            headline(mark, "not found", round);
            console.note(input, from, from, "scanning from here");
        }
        noteSubstitutions(mark);
        int near = expected ? nearMiss(pattern, from, to) : from;
        if (near > from) {
            marks.add(new Mark(pattern, Outcome.NEAR_MISS, near, near, ""));
            console.note(input, near, near, "possible intended match here");
        }
    }

    /** The -DAG match that was last reported overlaps this earlier one. */
    void discarded(int[] earlier) {
        if (dumping) {
            reviseLast(Outcome.DISCARDED);
        } else {
            console.note(input, earlier[0], earlier[1], "match discarded, overlaps earlier DAG match here");
        }
    }

    /** {@code secondLine} is the start of the line after the previous match, or -1 if the match lies before it. */
    void wrongLine(CheckPattern pattern, int previousEnd, int secondLine, int start, int end) {
        boolean same = pattern.kind() == DirectiveKind.SAME;
        String fault = same
                ? "is not on the same line as the previous match"
                : secondLine < 0
                        ? "is on the same line as previous match"
                        : "is not on the line after the previous match";
        console.error(
                pattern.source, pattern.position, pattern.directive.prefix() + "-" + pattern.kind() + ": " + fault);
        console.note(input, start, start, "'next' match was here");
        console.note(input, previousEnd, previousEnd, "previous match ended here");
        if (!same && secondLine >= 0) {
            console.note(input, secondLine, secondLine, "non-matching line after previous match is here");
        }
        if (verbose) {
            reviseLast(Outcome.WRONG_LINE);
        } else {
            marks.add(new Mark(pattern, Outcome.WRONG_LINE, start, end, ""));
        }
    }

    private void reviseLast(Outcome outcome) {
        CheckPattern pattern = marks.get(marks.size() - 1).pattern();
        for (int i = marks.size() - 1; i >= 0 && marks.get(i).pattern().equals(pattern); i--) {
            Mark old = marks.get(i);
            marks.set(i, new Mark(pattern, outcome, old.start(), old.end(), old.note()));
        }
    }

    private boolean isPrinted(Mark mark) {
        return mark.outcome().isError || !dumping;
    }

    private void headline(Mark mark, String result, int round) {
        CheckPattern pattern = mark.pattern();
        int count = pattern.directive.count();
        String text = describe(pattern.directive) + (pattern.kind() == DirectiveKind.NOT ? ": excluded" : ": expected")
                + " string " + result + " in input" + (count > 1 ? " (" + round + " out of " + count + ")" : "");
        if (mark.outcome().isError) {
            console.error(pattern.source, pattern.position, text);
        } else {
            console.remark(pattern.source, pattern.position, text);
        }
    }

    private static String describe(CheckDirective directive) {
        if (directive.kind() == DirectiveKind.END_OF_INPUT) {
            return "implicit EOF";
        }
        String suffix = directive.kind() != DirectiveKind.PLAIN
                ? "-" + directive.kind()
                : directive.count() > 1 ? "-COUNT" : "";
        return directive.prefix() + suffix + (directive.literal() ? "{LITERAL}" : "");
    }

    private void noteSubstitutions(Mark mark) {
        for (PatternSubstitution substitution : mark.pattern().substitutions) {
            String value = substitution.value(variables, new ArrayList<>());
            if (value != null) {
                note(
                        mark,
                        mark.start(),
                        mark.start(),
                        "with \"" + escape(substitution.spelling()) + "\" equal to " + quote(value));
            }
        }
    }

    private void note(Mark about, int start, int end, String text) {
        marks.add(new Mark(about.pattern(), about.outcome(), start, end, text));
        if (isPrinted(about)) {
            console.note(input, start, end, text);
        }
    }

    /** Backslashes alone are no reason to escape a value, so that Windows paths stay readable. */
    private static String quote(String value) {
        String escaped = escape(value);
        boolean readable = escaped.equals(value.replace("\\", "\\\\"));
        return readable ? "\"" + value + "\"" : "\"" + escaped + "\" (escaped value)";
    }

    private static String escape(String text) {
        var out = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int named = "\\\t\n\"".indexOf(c);
            if (named >= 0) {
                out.append('\\').append("\\tn\"".charAt(named));
            } else if (c < ' ' || c > '~') {
                out.append('\\').append(c >> 6).append((c >> 3) & 7).append(c & 7);
            } else {
                out.append(c);
            }
        }
        return out.toString();
    }

    /** The place most like the pattern, where a hundred lines further on weigh as one edit; or {@code from}. */
    private int nearMiss(CheckPattern pattern, int from, int to) {
        String example = pattern.regex.isEmpty() && pattern.plain != null ? pattern.plain : pattern.regex;
        int best = from;
        double bestScore = NEAR_MISS_DISTANCE;
        int lines = 0;
        for (int at = from; at < to && at - from < NEAR_MISS_RANGE; at++) {
            Interrupts.check();
            byte c = input.bytes[at];
            lines += c == '\n' ? 1 : 0;
            if (c == ' ' || c == '\t') {
                continue;
            }
            int end = at;
            while (end < to && end - at < example.length() && input.bytes[end] != '\n') {
                end++;
            }
            double score = EditDistance.between(input.text(at, end), example, (int) bestScore) + lines / 100.0;
            if (score < bestScore) {
                best = at;
                bestScore = score;
            }
        }
        return best;
    }
}
