package dev.runline.harness.run;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What running a test gave.
 *
 * @param text gives the transcript, or why the test did not run; most are never asked for
 * @param notes lines that the user must see whatever the verbosity, each starting with its place
 * @param failure the scheduler gives one to every result that fails the run
 * @param elapsed the test's own time, where it ran together with others
 */
public record Result(
        Verdict verdict,
        Supplier<String> text,
        List<String> notes,
        Metrics metrics,
        Attempts attempts,
        Optional<Failure> failure,
        Optional<Duration> elapsed) {
    public record Attempts(int used, int allowed) {
        public static final Attempts ONE = new Attempts(1, 1);
    }

    public static Result of(Verdict verdict, Supplier<String> text) {
        return new Result(verdict, text, List.of(), Metrics.NONE, Attempts.ONE, Optional.empty(), Optional.empty());
    }

    public static Result of(Verdict verdict, String output) {
        return of(verdict, () -> output);
    }

    public static Result unresolved(String message) {
        return of(Verdict.UNRESOLVED, message).withNotes(List.of(message));
    }

    public String output() {
        return text.get();
    }

    public Result withVerdict(Verdict other) {
        return new Result(other, text, notes, metrics, attempts, failure, elapsed);
    }

    public Result withNotes(List<String> others) {
        return new Result(verdict, text, others, metrics, attempts, failure, elapsed);
    }

    public Result with(Metrics others) {
        return new Result(verdict, text, notes, others, attempts, failure, elapsed);
    }

    public Result with(Attempts others) {
        return new Result(verdict, text, notes, metrics, others, failure, elapsed);
    }

    public Result with(Failure cause) {
        return new Result(verdict, text, notes, metrics, attempts, Optional.of(cause), elapsed);
    }

    /** With a {@link Failure} if and only if it fails the run. One that has none gets its first note, or its output's start. */
    public Result explained(TestCase test) {
        if (verdict == Verdict.XPASS) {
            return with(Failure.of(test.file(), 0, "passed, but is expected to fail"));
        } else if (verdict.isFailure() == failure.isPresent()) {
            return this;
        }
        return verdict.isFailure()
                ? with(Failure.of(test.file(), 0, notes.isEmpty() ? output() : notes.get(0)))
                : new Result(verdict, text, notes, metrics, attempts, Optional.empty(), elapsed);
    }

    public Result withElapsed(Duration own) {
        return new Result(verdict, text, notes, metrics, attempts, failure, Optional.of(own));
    }
}
