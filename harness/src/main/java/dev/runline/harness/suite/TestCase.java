package dev.runline.harness.suite;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Something that discovery found and the scheduler can run. Immutable. */
public interface TestCase {
    /** At most {@code limit} tests of one name run at a time. */
    record Group(String name, int limit) {}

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

    /** An exception makes the test UNRESOLVED. */
    Result run(Execution execution) throws IOException;
}
