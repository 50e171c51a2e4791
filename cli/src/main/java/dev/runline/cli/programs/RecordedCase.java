package dev.runline.cli.programs;

import dev.runline.harness.discovery.Discovery;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import dev.runline.harness.suite.Suite;
import dev.runline.harness.suite.Workspace;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.TestRecord;
import java.nio.file.Path;

/** A result that another tool measured, as a test, so that it reaches every listener. */
record RecordedCase(TestRecord recorded, Path file) implements TestCase {
    static Discovery.Found ofJmh(Path file, Workspace workspace) {
        Path source = file.toAbsolutePath().normalize();
        var suite = new Suite(
                JmhResults.SUITE,
                Suite.Kind.RUNLINE,
                source.resolveSibling(""),
                workspace.outputRoot(JmhResults.SUITE, source));
        return new Discovery.Found(
                suite,
                JmhResults.read(file).stream()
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
