package dev.runline.cli.programs;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.TestRecord;
import java.nio.file.Path;

/** A result that another tool measured, as a test, so that it reaches every listener. */
record RecordedCase(TestRecord recorded, Path file) implements TestCase {
    static FoundSuite ofJmh(Path file, Workspace workspace) {
        Path source = workspace.invocation().resolve(file);
        var suite =
                new Suite(JmhResults.SUITE, source.resolveSibling(""), workspace.outputRoot(JmhResults.SUITE, source));

        return new FoundSuite(
                suite,
                JmhResults.read(source).stream()
                        .<TestCase>map(each -> new RecordedCase(each, source))
                        .toList());
    }

    @Override
    public TestName name() {
        return recorded.name();
    }

    @Override
    public Result run(Execution execution) {
        return Result.of(recorded.verdict(), recorded.output()).with(recorded.metrics());
    }
}
