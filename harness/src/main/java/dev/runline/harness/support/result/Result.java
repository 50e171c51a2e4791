package dev.runline.harness.support.result;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What running a test gave.
 *
 * @param text gives the transcript, or why the test did not run; most are never asked for
 * @param notes lines that the user must see whatever the verbosity, each starting with its place
 * @param failure the scheduler gives one to every result that fails the run
 * @param elapsed the test's own time, where it ran together with others
 * @param parts its sub-results by name, such as DejaGNU's result lines; files and the history list each as {@code TEST:NAME}
 */
public record Result(
        ResultCode code,
        Supplier<String> text,
        List<String> notes,
        Metrics metrics,
        Attempts attempts,
        Optional<Failure> failure,
        Optional<Duration> elapsed,
        Map<String, Result> parts) {
    public record Attempts(int used, int allowed) {
        public static final Attempts ONE = new Attempts(1, 1);
    }

    public static Result of(ResultCode code, Supplier<String> text) {
        return new Result(
                code, text, List.of(), Metrics.NONE, Attempts.ONE, Optional.empty(), Optional.empty(), Map.of());
    }

    public static Result of(Verdict verdict, String output) {
        return of(ResultCode.of(verdict), () -> output);
    }

    public static Result unresolved(String message) {
        return of(Verdict.UNRESOLVED, message).withNotes(List.of(message));
    }

    public Verdict verdict() {
        return code.verdict();
    }

    public String output() {
        return text.get();
    }

    public Result withVerdict(Verdict other) {
        return new Result(
                other == verdict() ? code : ResultCode.of(other),
                text,
                notes,
                metrics,
                attempts,
                failure,
                elapsed,
                parts);
    }

    public Result withNotes(List<String> others) {
        return new Result(code, text, others, metrics, attempts, failure, elapsed, parts);
    }

    public Result with(Metrics others) {
        return new Result(code, text, notes, others, attempts, failure, elapsed, parts);
    }

    public Result with(Attempts others) {
        return new Result(code, text, notes, metrics, others, failure, elapsed, parts);
    }

    public Result with(Failure cause) {
        return new Result(code, text, notes, metrics, attempts, Optional.of(cause), elapsed, parts);
    }

    public Result withElapsed(Duration own) {
        return new Result(code, text, notes, metrics, attempts, failure, Optional.of(own), parts);
    }

    public Result withParts(Map<String, Result> others) {
        return new Result(code, text, notes, metrics, attempts, failure, elapsed, others);
    }

    /** With a {@link Failure} if and only if it fails the run: failing its own, that of a part, or the start of its text. */
    public Result explained(Path test) {
        if (!verdict().isFailure()) {
            return failure.isEmpty()
                    ? this
                    : new Result(code, text, notes, metrics, attempts, Optional.empty(), elapsed, parts);
        } else if (verdict() == Verdict.XPASS) {
            return with(Failure.of(test, 0, "passed, but is expected to fail"));
        }
        return with(failure.or(() -> parts.values().stream()
                        .filter(part -> part.verdict() == verdict())
                        .flatMap(part -> part.failure.stream())
                        .findFirst())
                .orElseGet(() -> Failure.of(test, 0, notes.isEmpty() ? output() : notes.get(0))));
    }
}
