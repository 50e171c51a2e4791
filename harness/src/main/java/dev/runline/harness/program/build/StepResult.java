package dev.runline.harness.program.build;

import dev.runline.harness.process.Command;
import dev.runline.harness.support.result.Exit;

/** How a build command ended. {@code seconds} is NaN if it did not run, and so is every sum that it goes into. */
public record StepResult(Command command, Exit exit, String printed, double seconds) {
    public static StepResult reused(Command command, String printed) {
        return new StepResult(command, Exit.of(0), printed, Double.NaN);
    }

    boolean wasReused() {
        return Double.isNaN(seconds);
    }
}
