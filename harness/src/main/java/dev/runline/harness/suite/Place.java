package dev.runline.harness.suite;

import dev.runline.harness.run.TestName;
import java.nio.file.Path;

/** A folder of a suite. {@code path} is empty for the root. */
public record Place(Suite suite, String path) {
    public Place child(String name) {
        return new Place(suite, path.isEmpty() ? name : path + "/" + name);
    }

    public Path source() {
        return suite.sourceRoot().resolve(path);
    }

    public Path output() {
        return suite.outputRoot().resolve(path);
    }

    public TestName nameOf(String file) {
        return new TestName(suite.name(), child(file).path());
    }
}
