package dev.runline.harness.shell;

import dev.runline.harness.support.result.Failure;
import java.util.List;
import java.util.Optional;

/**
 * How a script ended.
 *
 * @param failure present unless the status is 0
 * @param hidden commands that failed without deciding the status
 */
public record Outcome(int status, Optional<Failure> failure, List<Failure> hidden) {
    static final Outcome SUCCESS = new Outcome(0, Optional.empty(), List.of());

    static Outcome failure(int status, Failure failure) {
        return new Outcome(status, Optional.of(failure), List.of());
    }
}
