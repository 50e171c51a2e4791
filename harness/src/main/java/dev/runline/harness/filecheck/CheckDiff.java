package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.support.regex.posix.Regex;
import dev.runline.harness.support.text.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sets what the checks expect against the input, as a unified diff. Unlike {@link Checker} it goes on after a failure,
 * from the nearest place where a directive and a line agree again. It has no say in the verdict.
 */
final class CheckDiff {
    private static final int CONTEXT = 3;

    /** How many directives and lines together may be passed over in search of agreement. */
    private static final int REACH = 80;

    /** How many lines to show for a directive that could have matched anywhere. */
    private static final int SHOWN = 10;

    /** {@code mark} is a blank, a minus or a plus. */
    private record Row(char mark, String text, int checkLine, int inputLine) {}

    private final SourceBuffer input;
    private final Variables variables;
    private final FileCheckOptions options;
    private final List<Row> rows = new ArrayList<>();

    /** Those that a failed directive was to define. They match anything, so that one change is shown once. */
    private final Set<String> unknown = new HashSet<>();

    private int at;
    private int end;

    /** The start of the first line that is in no row yet. */
    private int unshown;

    CheckDiff(SourceBuffer input, Variables variables, FileCheckOptions options) {
        this.input = input;
        this.variables = variables;
        this.options = options;
    }

    /** Returns false, and prints nothing, for a failure that is no difference in lines. */
    boolean print(List<Check> checks, String checkFile, DiagnosticPrinter console) {
        var block = new ArrayList<CheckPattern>();
        for (Check check : checks) {
            CheckPattern pattern = check.pattern();
            block.addAll(check.preceding());
            block.addAll(Collections.nCopies(Math.min(pattern.directive.count(), input.length + 1), pattern));
            int[] label = pattern.kind() == DirectiveKind.LABEL ? find(pattern, end, input.length, unknown) : null;
            if (label != null) {
                compare(block, label[1]);
                block.clear();
            }
        }
        compare(block, input.length);
        if (rows.stream().allMatch(row -> row.mark == ' ')) {
            return false;
        }
        console.write("\n--- " + checkFile + " (expected)\n+++ " + input.name + " (actual)\n");
        printHunks(console);
        return true;
    }

    private void compare(List<CheckPattern> block, int blockEnd) {
        at = end;
        end = blockEnd;
        var nots = new ArrayList<CheckPattern>();
        int afterDags = at;
        for (int i = 0; i < block.size(); i++) {
            CheckPattern pattern = block.get(i);
            if (pattern.kind() != DirectiveKind.DAG) {
                at = Math.max(at, afterDags);
            }
            if (pattern.kind() == DirectiveKind.NOT) {
                nots.add(pattern);
                continue;
            }
            int[] match = find(pattern, at, end, unknown);
            if (match != null && isOnRightLine(pattern, match[0])) {
                forbid(nots, match[0]);
                agree(pattern, match);
                afterDags = Math.max(afterDags, match[1]);
                at = pattern.kind() == DirectiveKind.DAG ? at : match[1];
            } else if (pattern.kind() == DirectiveKind.DAG) {
                drop(pattern);
            } else if (pattern.kind() == DirectiveKind.SAME) {
                drop(pattern);
                add('+', input.text(at, Math.max(at, lineEnd(at))), pattern, at);
            } else {
                i = recover(block, i, match) - 1;
            }
            nots.clear();
        }
    }

    private boolean isOnRightLine(CheckPattern pattern, int start) {
        return switch (pattern.kind()) {
            case SAME -> start <= lineEnd(at);
            case NEXT, EMPTY -> start > lineEnd(at) && start <= lineEnd(lineEnd(at) + 1);
            default -> true;
        };
    }

    private void forbid(List<CheckPattern> nots, int to) {
        for (CheckPattern not : nots) {
            int[] match = find(not, at, to, Set.of());
            if (match != null) {
                add('-', "(not) " + written(not), not, match[0]);
                showLine('+', not, lineStart(match[0]));
            }
        }
    }

    /**
     * Shows the difference that starts at a directive, and returns the index of the directive to go on with.
     *
     * @param later its match on a wrong line, if it has one
     */
    private int recover(List<CheckPattern> block, int first, int @Nullable [] later) {
        List<Integer> lines = new ArrayList<>();
        for (int start = unshown; start < end && lines.size() < REACH; start = lineEnd(start) + 1) {
            lines.add(start);
        }
        for (int distance = 1; distance < REACH; distance++) {
            var loose = new HashSet<>(unknown);
            for (int i = first; i <= first + distance && i < block.size(); i++) {
                int line = distance - (i - first);
                CheckPattern pattern = block.get(i);
                int[] match =
                        line < lines.size() && isAnchor(pattern) ? findInLine(pattern, lines.get(line), loose) : null;
                if (match != null) {
                    return resume(block, first, i, match);
                }
                pattern.captures.forEach(capture -> loose.add(capture.name()));
            }
        }
        if (later != null && later[0] >= unshown) {
            return resume(block, first, first, later);
        }
        CheckPattern pattern = block.get(first);
        drop(pattern);
        boolean anywhere = pattern.kind() != DirectiveKind.NEXT && pattern.kind() != DirectiveKind.EMPTY;
        for (int start : lines.subList(0, Math.min(lines.size(), anywhere ? SHOWN : 1))) {
            showLine('+', pattern, start);
            at = anywhere ? at : Math.min(end, lineEnd(start));
        }
        return first + 1;
    }

    private static boolean isAnchor(CheckPattern pattern) {
        return switch (pattern.kind()) {
            case PLAIN, NEXT, LABEL, EMPTY -> true;
            default -> false;
        };
    }

    private int @Nullable [] findInLine(CheckPattern pattern, int start, Set<String> loose) {
        if (pattern.kind() == DirectiveKind.EMPTY) {
            return lineEnd(start) == start ? new int[] {start, start} : null;
        }
        return find(pattern, start, Math.min(end, lineEnd(start)), loose);
    }

    private int resume(List<CheckPattern> block, int first, int next, int[] match) {
        block.subList(first, next).stream()
                .filter(pattern -> pattern.kind() != DirectiveKind.NOT)
                .forEach(this::drop);
        CheckPattern pattern = block.get(next);
        for (int start = unshown; lineEnd(start) < match[0]; start = unshown) {
            // A directive that may skip lines was to skip the blank one before it.
            boolean skipped = lineEnd(start) == start && pattern.kind() != DirectiveKind.NEXT;
            showLine(skipped ? ' ' : '+', pattern, start);
        }
        agree(pattern, match);
        at = match[1];
        return next + 1;
    }

    private void agree(CheckPattern pattern, int[] match) {
        pattern.captures.forEach(capture -> unknown.remove(capture.name()));
        if (match[0] >= unshown && pattern.kind() != DirectiveKind.END_OF_INPUT) {
            showLine(' ', pattern, lineStart(match[0]));
            unshown = lineEnd(match[1]) + 1;
        }
    }

    private void drop(CheckPattern pattern) {
        pattern.captures.forEach(capture -> unknown.add(capture.name()));
        String indent = unshown < input.length && input.bytes[unshown] == ' ' ? " " : "";
        add('-', indent + written(pattern), pattern, unshown);
    }

    private void showLine(char mark, CheckPattern pattern, int start) {
        add(mark, input.text(start, lineEnd(start)), pattern, start);
        unshown = Math.max(unshown, lineEnd(start) + 1);
    }

    private void add(char mark, String text, CheckPattern pattern, int position) {
        rows.add(new Row(mark, text, pattern.directive.line(), input.line(Math.min(position, input.length))));
    }

    private static String written(CheckPattern pattern) {
        return pattern.source.text(pattern.position, pattern.directive.end()).stripTrailing();
    }

    private int @Nullable [] find(CheckPattern pattern, int from, int to, Set<String> loose) {
        Interrupts.check();
        var problems = new ArrayList<Problem>();
        if (pattern.substitutions.stream().noneMatch(use -> isLoose(use, loose))) {
            int[] match = pattern.find(input, from, to, variables, problems);
            pattern.release();
            return match;
        }
        var regex = new StringBuilder();
        int copied = 0;
        for (PatternSubstitution use : pattern.substitutions) {
            regex.append(pattern.regex, copied, use.index());
            copied = use.index();
            String value = isLoose(use, loose) ? null : use.value(variables, new ArrayList<>());
            if (value == null) {
                regex.append("[^ ]+");
            } else {
                Regex.quote(value, regex);
            }
        }
        var wider = new CheckPattern(pattern.directive, pattern.source, pattern.position, 0, options.ignoreCase());
        wider.regex =
                regex.append(pattern.regex, copied, pattern.regex.length()).toString();
        wider.captures.addAll(pattern.captures);
        return wider.find(input, from, to, variables, problems);
    }

    private static boolean isLoose(PatternSubstitution use, Set<String> loose) {
        return use.number() == null
                ? loose.contains(use.spelling())
                : Arrays.stream(use.spelling().split("[^\\w$]+", -1)).anyMatch(loose::contains);
    }

    private int lineStart(int position) {
        int start = position;
        while (start > 0 && input.bytes[start - 1] != '\n') {
            start--;
        }
        return start;
    }

    private int lineEnd(int position) {
        int stop = Math.min(position, input.length);
        while (stop < input.length && input.bytes[stop] != '\n') {
            stop++;
        }
        return stop;
    }

    private void printHunks(DiagnosticPrinter console) {
        var shown = new BitSet();
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).mark != ' ') {
                shown.set(Math.max(0, i - CONTEXT), Math.min(rows.size(), i + CONTEXT + 1));
            }
        }
        for (int i = shown.nextSetBit(0); i >= 0; i = shown.nextSetBit(i + 1)) {
            Row row = rows.get(i);
            if (i == 0 || !shown.get(i - 1)) {
                console.write("@@ -" + row.checkLine + " +" + row.inputLine + " @@\n");
            }
            String color = row.mark == '-' ? DiagnosticPrinter.RED : row.mark == '+' ? DiagnosticPrinter.GREEN : "";
            console.write(console.style(color) + row.mark + row.text + console.style(DiagnosticPrinter.RESET) + "\n");
        }
    }
}
