package dev.runline.harness.suite.googletest;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.SingleCommand;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** One case of a GoogleTest program, which is its file. */
record GoogleTest(
        TestName name, Path file, SingleCommand commands, GoogleTestListing.Outcome outcome, Optional<Group> group)
        implements TestCase {
    @Override
    public Result run(Execution execution) throws IOException {
        return commands.overridden(name, () -> outcome.get(execution));
    }
}
