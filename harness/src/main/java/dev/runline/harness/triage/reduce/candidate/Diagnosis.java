package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.ir.IrModule;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is known of a fault so far, and the smallest test that shows it. For any thread. */
public final class Diagnosis {
    public static final String FRONT_END = "front end";
    public static final String OPTIMIZER = "optimizer";
    public static final String CODE_GENERATOR = "code generator";
    public static final String JIT = "JIT";

    /** In the order in which they are shown. */
    public enum Fact {
        FAILURE,
        STAGE,
        PASSES,
        FUNCTION
    }

    private final Consumer<String> progress;
    private final Map<Fact, String> facts = new TreeMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String step = "";
    private String sizeBefore = "";
    private @Nullable TestFile best;

    public Diagnosis(Consumer<String> progress) {
        this.progress = progress;
    }

    /** An empty value takes back what was said. */
    public synchronized void set(Fact fact, String value) {
        facts.put(fact, Utf8.withoutControls(value));
        facts.remove(fact, "");
    }

    public synchronized void note(String note) {
        notes.add(note);
    }

    public synchronized void step(String what) {
        step = what;
        progress.accept(what);
    }

    /** The test must have been seen to fail. The first one gives the size before. */
    public synchronized void improve(TestFile test) {
        best = test;
        startedFrom(test);
        show(test);
    }

    /** Only as progress. */
    public synchronized void show(TestFile test) {
        progress.accept(step + ": " + size(test));
    }

    public synchronized void startedFrom(TestFile input) {
        sizeBefore = sizeBefore.isEmpty() ? size(input) : sizeBefore;
    }

    public synchronized Optional<TestFile> best() {
        return Optional.ofNullable(best);
    }

    public synchronized Map<Fact, String> facts() {
        return new TreeMap<>(facts);
    }

    public synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    public synchronized String sizes() {
        return best == null ? sizeBefore : sizeBefore + " -> " + size(best);
    }

    private static String size(TestFile test) {
        if (test.name().endsWith(".ll")) {
            return count(IrModule.parse(test.body()).instructionCount(), "instruction");
        }
        long lines = test.files().values().stream()
                .flatMap(String::lines)
                .filter(line -> !line.isBlank())
                .count();
        return count(lines, "line") + " (" + count(test.length(), "character") + ")";
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
