package dev.runline.harness.run;

import java.util.List;

/**
 * What running a test gave.
 *
 * @param output the transcript, or why the test did not run
 * @param notes lines that the user must see whatever the verbosity, each starting with its place
 */
public record Result(Verdict verdict, String output, List<String> notes, Metrics metrics, Attempts attempts) {
    public record Attempts(int used, int allowed) {
        public static final Attempts ONE = new Attempts(1, 1);
    }

    public static Result of(Verdict verdict, String output) {
        return new Result(verdict, output, List.of(), Metrics.NONE, Attempts.ONE);
    }

    public static Result unresolved(String message) {
        return new Result(Verdict.UNRESOLVED, message, List.of(message), Metrics.NONE, Attempts.ONE);
    }

    public Result withVerdict(Verdict other) {
        return new Result(other, output, notes, metrics, attempts);
    }

    public Result withNotes(List<String> others) {
        return new Result(verdict, output, others, metrics, attempts);
    }
}
