package dev.runline.harness.suite;

import dev.runline.harness.fragment.DirectiveReader;
import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.support.result.TestName;
import java.nio.file.Path;
import java.util.Optional;

/** A folder of a suite. {@code path} is empty for the root. */
public record SuiteFolder(Suite suite, String path) {
    public SuiteFolder child(String name) {
        return new SuiteFolder(suite, path.isEmpty() ? name : path + "/" + name);
    }

    public Path source() {
        return suite.sourceRoot().resolve(path);
    }

    public Path output() {
        return suite.outputRoot().resolve(path);
    }

    public TestCase runLineTest(
            String file, FolderSetup setup, DirectiveReader directives, Optional<TestCase.Group> group) {
        return new RunLineTest(new Fragment(nameOf(file), source().resolve(file), setup, directives), group);
    }

    public TestName nameOf(String file) {
        return new TestName(suite.name(), child(file).path());
    }
}
