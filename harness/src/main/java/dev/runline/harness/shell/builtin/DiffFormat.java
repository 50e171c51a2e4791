package dev.runline.harness.shell.builtin;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.myers.MyersDiffWithLinearSpace;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The differences between two lists of lines, laid out as lit's {@code diff} prints them. Lines keep their ends. */
final class DiffFormat {
    /** Finding the shortest difference takes time by the square of this; past it, the files differ as one block. */
    private static final int MAX_LINES_ALIGNED = 20_000;

    private final List<String> before;
    private final List<String> after;
    private final int context;
    private final List<List<Change>> hunks = new ArrayList<>();

    private record Span(int start, int end) {}

    private record Change(Span removed, Span added) {}

    DiffFormat(List<String> before, List<String> after, int context) {
        this.before = before;
        this.after = after;
        this.context = context;
        Change previous = null;
        for (Change change : changes()) {
            if (previous == null || change.removed.start - previous.removed.end > 2L * context) {
                hunks.add(new ArrayList<>());
            }
            hunks.get(hunks.size() - 1).add(change);
            previous = change;
        }
    }

    private List<Change> changes() {
        int head = 0;
        int tail = 0;
        int shorter = Math.min(before.size(), after.size());
        while (head < shorter && before.get(head).equals(after.get(head))) {
            head++;
        }
        while (head + tail < shorter
                && before.get(before.size() - tail - 1).equals(after.get(after.size() - tail - 1))) {
            tail++;
        }
        List<String> left = before.subList(head, before.size() - tail);
        List<String> right = after.subList(head, after.size() - tail);
        if (left.size() + right.size() > MAX_LINES_ALIGNED) {
            return List.of(new Change(new Span(head, head + left.size()), new Span(head, head + right.size())));
        }
        var changes = new ArrayList<Change>();
        for (AbstractDelta<String> delta :
                DiffUtils.diff(left, right, new MyersDiffWithLinearSpace<>()).getDeltas()) {
            var change = new Change(span(delta.getSource(), head), span(delta.getTarget(), head));
            if (!changes.isEmpty() && changes.get(changes.size() - 1).removed.end == change.removed.start) {
                Change first = changes.remove(changes.size() - 1);
                change = new Change(
                        new Span(first.removed.start, change.removed.end),
                        new Span(first.added.start, change.added.end));
            }
            changes.add(change);
        }
        return changes;
    }

    private static Span span(Chunk<String> chunk, int offset) {
        return new Span(offset + chunk.getPosition(), offset + chunk.getPosition() + chunk.size());
    }

    String unified(String beforeName, String afterName) {
        var out = new StringBuilder("--- " + beforeName + "\n+++ " + afterName + "\n");
        for (List<Change> hunk : hunks) {
            Span left = extent(hunk, Change::removed, before);
            out.append("@@ -" + counted(left) + " +" + counted(extent(hunk, Change::added, after)) + " @@\n");
            int at = left.start;
            for (Change change : hunk) {
                append(out, " ", before, new Span(at, change.removed.start));
                append(out, "-", before, change.removed);
                append(out, "+", after, change.added);
                at = change.removed.end;
            }
            append(out, " ", before, new Span(at, left.end));
        }
        return out.toString();
    }

    String context(String beforeName, String afterName) {
        var out = new StringBuilder("*** " + beforeName + "\n--- " + afterName + "\n");
        for (List<Change> hunk : hunks) {
            out.append("***************\n*** " + ranged(extent(hunk, Change::removed, before)) + " ****\n");
            side(out, hunk, Change::removed, before, "- ");
            out.append("--- " + ranged(extent(hunk, Change::added, after)) + " ----\n");
            side(out, hunk, Change::added, after, "+ ");
        }
        return out.toString();
    }

    private void side(
            StringBuilder out, List<Change> hunk, Function<Change, Span> side, List<String> lines, String mark) {
        if (hunk.stream().map(side).allMatch(span -> span.start == span.end)) {
            return;
        }
        Span extent = extent(hunk, side, lines);
        int at = extent.start;
        for (Change change : hunk) {
            boolean replaces = change.removed.start < change.removed.end && change.added.start < change.added.end;
            append(out, "  ", lines, new Span(at, side.apply(change).start));
            append(out, replaces ? "! " : mark, lines, side.apply(change));
            at = side.apply(change).end;
        }
        append(out, "  ", lines, new Span(at, extent.end));
    }

    private Span extent(List<Change> hunk, Function<Change, Span> side, List<String> lines) {
        return new Span(
                Math.max(0, side.apply(hunk.get(0)).start - context),
                Math.min(lines.size(), side.apply(hunk.get(hunk.size() - 1)).end + context));
    }

    private static String counted(Span span) {
        int length = span.end - span.start;
        return length == 1 ? Integer.toString(span.end) : (length == 0 ? span.start : span.start + 1) + "," + length;
    }

    private static String ranged(Span span) {
        return span.end - span.start <= 1 ? Integer.toString(span.end) : (span.start + 1) + "," + span.end;
    }

    private static void append(StringBuilder out, String mark, List<String> lines, Span span) {
        for (String line : lines.subList(span.start, span.end)) {
            out.append(mark).append(line);
        }
    }
}
