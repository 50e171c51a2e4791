package dev.runline.harness.run;

import java.util.List;
import java.util.function.Supplier;

/**
 * What running a test gave.
 *
 * @param text gives the transcript, or why the test did not run; most are never asked for
 * @param notes lines that the user must see whatever the verbosity, each starting with its place
 */
public record Result(Verdict verdict, Supplier<String> text, List<String> notes, Metrics metrics, Attempts attempts) {
    public record Attempts(int used, int allowed) {
        public static final Attempts ONE = new Attempts(1, 1);
    }

    public Result(Verdict verdict, String output, List<String> notes, Metrics metrics, Attempts attempts) {
        this(verdict, () -> output, notes, metrics, attempts);
    }

    public static Result of(Verdict verdict, String output) {
        return new Result(verdict, output, List.of(), Metrics.NONE, Attempts.ONE);
    }

    public static Result unresolved(String message) {
        return new Result(Verdict.UNRESOLVED, message, List.of(message), Metrics.NONE, Attempts.ONE);
    }

    public String output() {
        return text.get();
    }

    public Result withVerdict(Verdict other) {
        return new Result(other, text, notes, metrics, attempts);
    }

    public Result withNotes(List<String> others) {
        return new Result(verdict, text, others, metrics, attempts);
    }
}
