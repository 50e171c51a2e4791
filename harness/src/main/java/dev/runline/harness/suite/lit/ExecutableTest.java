package dev.runline.harness.suite.lit;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.SingleCommand;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A file that passes if it runs and ends with status 0. {@code unsupported} is why it does not run, or empty. */
record ExecutableTest(TestName name, Path file, SingleCommand commands, String unsupported, Optional<Group> group)
        implements TestCase {
    @Override
    public Result run(Execution execution) throws IOException {
        if (!unsupported.isEmpty()) {
            return Result.of(Verdict.UNSUPPORTED, unsupported);
        }
        return commands.overridden(
                name,
                () -> commands.run(
                        List.of(file.toString()),
                        Map.of(),
                        commands.cleanScratch(String.valueOf(file.getFileName())),
                        execution));
    }
}
