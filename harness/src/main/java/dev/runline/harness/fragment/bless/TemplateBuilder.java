package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a template from a line of output, by marking the parts of it that are not to be checked as they stand. */
final class TemplateBuilder {
    private record Span(int end, String regex, Template.@Nullable Capture capture) {}

    private final String line;
    private final TreeMap<Integer, Span> spans = new TreeMap<>();
    private final BitSet marked = new BitSet();

    TemplateBuilder(String line) {
        this.line = line.replaceAll("[ \t]+", " ").strip();
    }

    /** Without blanks at its ends, and with one for each run of them. */
    String line() {
        return line;
    }

    /** Loosens a group of each match. Of two marks that overlap, the first holds. */
    TemplateBuilder loosen(Pattern pattern, int group, String regex) {
        pattern.matcher(line)
                .results()
                .forEach(match -> mark(match.start(group), new Span(match.end(group), regex, null)));
        return this;
    }

    void capture(int start, int end, Template.Capture capture) {
        mark(start, new Span(end, "", capture));
    }

    private void mark(int start, Span span) {
        if (start < span.end && marked.get(start, span.end).isEmpty()) {
            marked.set(start, span.end);
            spans.put(start, span);
        }
    }

    Template build(String suffix, String gap, PatternBuilder.Escapes escapes) {
        var pieces = new ArrayList<Template.Piece>();
        var fixed = new PatternBuilder(escapes);
        int done = 0;
        for (var entry : spans.entrySet()) {
            Span span = entry.getValue();
            fixed.text(line.substring(done, entry.getKey()));
            if (span.capture == null) {
                fixed.regex(span.regex);
            } else {
                pieces.add(new Template.Fixed(fixed.pattern()));
                pieces.add(span.capture);
                fixed = new PatternBuilder(escapes);
            }
            done = span.end;
        }
        pieces.add(new Template.Fixed(fixed.text(line.substring(done)).pattern()));
        return new Template(suffix, gap, pieces, line);
    }
}
