package dev.runline.harness.program.build;

import dev.runline.harness.process.Command;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps what build steps wrote from one run to the next. */
public interface StepCache {
    interface Step {
        /** Empty if the time ran out. */
        Optional<StepResult> run() throws IOException;
    }

    /** Puts back the files of an earlier run if the command is sure to write them again, and otherwise runs the step. */
    Optional<StepResult> make(Command command, Path output, Step step) throws IOException;
}
