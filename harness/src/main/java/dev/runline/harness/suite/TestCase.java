package dev.runline.harness.suite;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Something that discovery found and the scheduler can run. Immutable. */
public interface TestCase {
    /** At most {@code limit} tests of one name run at a time. */
    record Group(String name, int limit) {}

    /**
     * The place of a test that is cheapest to run in its suite's own order.
     *
     * @param rewind what it costs to come back to it from later in its stage
     * @param restart and from a later stage
     */
    record Sequence(int stage, int position, Duration rewind, Duration restart) {}

    TestName name();

    /** The source file or folder. */
    Path file();

    /** The files that say what it tests, and so are the same on every machine: not a program that each one builds. */
    default List<Path> sources() {
        return List.of();
    }

    default Optional<Group> group() {
        return Optional.empty();
    }

    default Optional<Sequence> sequence() {
        return Optional.empty();
    }

    /** Whether the console shows its metrics and those of its sub-results, as lit does. */
    default boolean showsMetrics() {
        return false;
    }

    /** Empty if the runner does not log all that it reads for this test, which then runs every time. */
    default Optional<Recipe> recipe(Execution execution) throws IOException {
        return Optional.empty();
    }

    /** An exception makes the test UNRESOLVED. */
    Result run(Execution execution) throws IOException;
}
