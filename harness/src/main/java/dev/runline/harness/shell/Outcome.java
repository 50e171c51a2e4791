package dev.runline.harness.shell;

import java.util.List;
import java.util.Optional;

/**
 * How a script ended.
 *
 * @param fault present unless the status is 0
 * @param hidden commands that failed without deciding the status
 */
public record Outcome(int status, Optional<Fault> fault, List<Fault> hidden) {
    static final Outcome SUCCESS = new Outcome(0, Optional.empty(), List.of());

    static Outcome failure(int status, Fault fault) {
        return new Outcome(status, Optional.of(fault), List.of());
    }
}
