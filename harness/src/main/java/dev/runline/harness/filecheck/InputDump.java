package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.support.text.Interrupts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Prints the input with the marks of the searches under its lines. */
final class InputDump {
    private static final int ELLIPSIS_LINES = 3;

    private final SourceBuffer input;
    private final DiagnosticPrinter console;
    private final FileCheckOptions options;
    private final List<Span> spans = new ArrayList<>();
    /** The spans that cross the present line, in the order in which they were reported. */
    private final TreeMap<Integer, Span> open = new TreeMap<>();

    private final int lineCount;
    private final int labelWidth;

    /** Rows are numbered by the place of their pattern, which the end of input can share with a last -EMPTY. */
    private record Place(SourceBuffer source, int position) {
        static Place of(Mark mark) {
            return new Place(mark.pattern().source, mark.pattern().position);
        }
    }

    /** A mark in lines and columns. The end column is exclusive, and may lie beyond its line. */
    private record Span(
            int order,
            Mark mark,
            String label,
            int firstLine,
            int startColumn,
            int lastLine,
            int endColumn,
            char lead) {
        int from(int line) {
            return line == firstLine ? startColumn : 1;
        }

        int to(int line) {
            return line == lastLine ? endColumn : Integer.MAX_VALUE;
        }
    }

    InputDump(SourceBuffer input, List<Mark> marks, FileCheckOptions options, DiagnosticPrinter console) {
        this.input = input;
        this.options = options;
        this.console = console;
        Map<Place, Integer> totals = new HashMap<>();
        Map<Place, Integer> seen = new HashMap<>();
        for (Mark mark : marks) {
            totals.merge(Place.of(mark), 1, Integer::sum);
        }
        int widest = 0;
        for (Mark mark : marks) {
            Interrupts.check();
            int index = seen.merge(Place.of(mark), 1, Integer::sum) - 1;
            String label = label(mark.pattern()) + (totals.getOrDefault(Place.of(mark), 0) > 1 ? "'" + index : "");
            widest = Math.max(widest, label.length());
            spans.add(span(mark, label));
        }
        spans.sort(Comparator.comparingInt(Span::firstLine));
        boolean endsLine = input.length > 0 && input.bytes[input.length - 1] == '\n';
        int lines = input.line(input.length) - (endsLine ? 1 : 0);
        labelWidth = Math.max(widest, Integer.toString(lines).length()) + 3;
        lineCount = Math.max(
                input.length == 0 ? 0 : lines,
                spans.stream().mapToInt(Span::lastLine).max().orElse(0));
    }

    private static String label(CheckPattern pattern) {
        String kind = switch (pattern.kind()) {
            case PLAIN -> pattern.directive.count() > 1 ? "count" : "check";
            case END_OF_INPUT -> "eof";
            default -> pattern.kind().name().toLowerCase(Locale.ROOT);
        };
        return kind
                + (pattern.implicitIndex > 0
                        ? ":imp" + pattern.implicitIndex
                        : ":" + pattern.source.line(pattern.position));
    }

    private Span span(Mark mark, String label) {
        int first = input.line(mark.start());
        int last = input.line(mark.end());
        int start = input.column(mark.start());
        int end = input.column(mark.end());
        boolean onlyNote = !mark.note().isEmpty() && first == last && start == end;
        if (first == last) {
            end = Math.max(start + 1, end);
        } else if (end == 1) {
            last--;
            end = Integer.MAX_VALUE;
        }
        return new Span(spans.size(), mark, label, first, start, last, end, onlyNote ? ' ' : mark.outcome().lead);
    }

    void print() {
        console.write("\nInput file: " + input.name + "\nCheck file: " + SourceBuffer.bytesOf(options.checkFile())
                + "\n\n-dump-input=help explains the following input dump.\n\nInput was:\n<<<<<<\n");
        console.write(console.style(DiagnosticPrinter.BOLD + DiagnosticPrinter.RESET));
        BitSet shown = shownLines();
        // A gap is printed after all if that takes no more room than the dots would.
        var gap = new StringBuilder();
        long gapLines = 0;
        int opened = 0;
        int start = 0;
        for (int line = 1; line <= lineCount; line++) {
            Interrupts.check();
            for (; opened < spans.size() && spans.get(opened).firstLine() == line; opened++) {
                open.put(spans.get(opened).order(), spans.get(opened));
            }
            int end = start;
            while (end < input.length && (end == start || input.bytes[end - 1] != '\n')) {
                end++;
            }
            if (shown.get(line)) {
                closeGap(gap, gapLines);
                gapLines = 0;
                console.write(render(line, start, end));
            } else {
                gapLines += 1L + open.size();
                gap.append(gapLines <= ELLIPSIS_LINES ? render(line, start, end) : "");
            }
            for (Iterator<Span> each = open.values().iterator(); each.hasNext(); ) {
                if (each.next().lastLine() == line) {
                    each.remove();
                }
            }
            start = end;
        }
        closeGap(gap, gapLines);
        console.write(">>>>>>\n");
    }

    private BitSet shownLines() {
        var shown = new BitSet();
        String filter = options.dumpFilter();
        long context = options.dumpContext();
        if (filter.equals("all")) {
            shown.set(1, lineCount + 1);
        }
        for (Span span : spans) {
            if (!filter.equals("error") || span.mark().outcome().isError) {
                int last = filter.equals("annotation-full") ? span.lastLine() : span.firstLine();
                shown.set((int) Math.max(1, span.firstLine() - context), (int) Math.min(lineCount, last + context) + 1);
            }
        }
        return shown;
    }

    private void closeGap(StringBuilder gap, long lines) {
        if (lines > ELLIPSIS_LINES) {
            String dot = console.style(DiagnosticPrinter.GREY) + " ".repeat(labelWidth - 1) + "."
                    + console.style(DiagnosticPrinter.RESET);
            console.write((dot + "\n").repeat(ELLIPSIS_LINES));
        } else {
            console.write(gap);
        }
        gap.setLength(0);
    }

    private StringBuilder render(int line, int start, int end) {
        var out = new StringBuilder(console.style(DiagnosticPrinter.GREY));
        String number = Integer.toString(line);
        out.append(" ".repeat(labelWidth - number.length())).append(number).append(": ");
        out.append(console.style(DiagnosticPrinter.RESET + DiagnosticPrinter.BOLD));
        boolean shading = options.color() && options.verbosity() > 0;
        out.append(shading ? DiagnosticPrinter.ON_CYAN : "");
        boolean matched = false;
        for (int at = start; at < end; at++) {
            if (shading && matched != isMatched(line, at - start + 1)) {
                matched = !matched;
                out.append(matched ? DiagnosticPrinter.RESET : DiagnosticPrinter.ON_CYAN);
            }
            out.append(input.bytes[at] == '\n' ? ' ' : (char) (input.bytes[at] & 0xFF));
        }
        out.append(console.style(DiagnosticPrinter.RESET)).append('\n');
        for (Span span : open.values()) {
            underline(out, span, line, end - start);
        }
        return out;
    }

    private boolean isMatched(int line, int column) {
        for (Span span : open.values()) {
            if (span.mark().outcome() == Mark.Outcome.FOUND && span.from(line) <= column && column < span.to(line)) {
                return true;
            }
        }
        return false;
    }

    private void underline(StringBuilder out, Span span, int line, int width) {
        Mark mark = span.mark();
        boolean first = line == span.firstLine();
        int from = span.from(line);
        int tildes = Math.max(0, Math.min(span.to(line) - 1, width) - from);
        out.append(console.style(mark.outcome().color)).append(span.label());
        out.append(" ".repeat(labelWidth - span.label().length() + 1 + from));
        out.append(first ? span.lead() : '~').append("~".repeat(tildes));
        String note = mark.note().isEmpty() ? mark.outcome().note : mark.note();
        if (first && !note.isEmpty()) {
            out.append(" ".repeat(Math.max(0, width - from - tildes) + 1)).append(note);
        }
        out.append('\n').append(console.style(DiagnosticPrinter.RESET));
    }
}
