package dev.runline.harness.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Something that discovery found and the scheduler can run. Immutable. */
public interface TestCase {
    /** At most {@code limit} tests of one name run at a time. */
    record Group(String name, int limit) {}

    TestName name();

    /** The source file or folder. */
    Path file();

    default Optional<Group> group() {
        return Optional.empty();
    }

    /** An exception makes the test UNRESOLVED. */
    Result run(Execution execution) throws IOException;
}
