package dev.runline.harness.program.trial;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.result.Result;
import java.io.IOException;

/** Decides whether a program's builds need to be run. */
public interface RunFilter {
    /** The result of {@code runs}, or one that says that they were left out. The scratch folder has the builds and data. */
    Result apply(Recipe recipe, Execution.ObservedWork<Result> runs) throws IOException;
}
