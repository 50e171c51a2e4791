package dev.runline.harness.triage.reduce.passes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A value of {@code -passes}, as a list of passes that each know the adaptors around them. */
public record PassPipeline(List<Pass> passes) {
    /** Such as {@code function<eager-inv>}. Two of one name differ by where they stood. */
    public record Adaptor(String text, int place) {}

    /** {@code text} has the parameters too, as in {@code licm<allowspeculation>}. */
    public record Pass(List<Adaptor> adaptors, String text) {
        public String name() {
            return text.matches("(default|require|invalidate)<.*") ? text : text.replaceFirst("<.*", "");
        }

        List<String> parameters() {
            return name().equals(text)
                    ? List.of()
                    : List.of(text.substring(name().length() + 1, text.length() - 1)
                            .split(";", 0));
        }

        Pass withParameters(List<String> kept) {
            return new Pass(adaptors, name() + (kept.isEmpty() ? "" : "<" + String.join(";", kept) + ">"));
        }
    }

    public static PassPipeline parse(String text) {
        var passes = new ArrayList<Pass>();
        var adaptors = new ArrayList<Adaptor>();
        int angles = 0;
        for (int start = 0, at = 0; at <= text.length(); at++) {
            char c = at < text.length() ? text.charAt(at) : ',';
            angles += c == '<' ? 1 : c == '>' ? -1 : 0;
            if (angles == 0 && ",()".indexOf(c) >= 0) {
                String word = text.substring(start, at).strip();
                if (c == '(') {
                    adaptors.add(new Adaptor(word, at));
                } else if (!word.isEmpty()) {
                    passes.add(new Pass(List.copyOf(adaptors), word));
                }
                if (c == ')' && !adaptors.isEmpty()) {
                    adaptors.remove(adaptors.size() - 1);
                }
                start = at + 1;
            }
        }
        return new PassPipeline(passes);
    }

    public int size() {
        return passes.size();
    }

    public PassPipeline part(int from, int to) {
        return new PassPipeline(passes.subList(from, to));
    }

    /** Where the outermost adaptor of the last pass starts. */
    int startOfLastGroup() {
        List<Adaptor> last = passes.get(size() - 1).adaptors();
        int start = size() - 1;
        while (start > 0 && !last.isEmpty() && passes.get(start - 1).adaptors().contains(last.get(0))) {
            start--;
        }
        return start;
    }

    public String names() {
        return passes.stream().map(Pass::name).collect(Collectors.joining(", "));
    }

    public String text() {
        var text = new StringBuilder();
        List<Adaptor> open = List.of();
        for (Pass pass : passes) {
            int shared = 0;
            while (shared < Math.min(open.size(), pass.adaptors.size())
                    && open.get(shared).equals(pass.adaptors.get(shared))) {
                shared++;
            }
            text.append(")".repeat(open.size() - shared)).append(text.isEmpty() ? "" : ",");
            open = pass.adaptors;
            open.subList(shared, open.size())
                    .forEach(adaptor -> text.append(adaptor.text).append('('));
            text.append(pass.text);
        }
        return passes.isEmpty() ? "verify" : text + ")".repeat(open.size());
    }
}
