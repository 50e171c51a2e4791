package dev.runline.cli.options;

import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Executor;
import dev.runline.harness.run.LocalExecutor;
import dev.runline.harness.run.TestRunner;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.run.affected.AffectedTests;
import dev.runline.harness.run.affected.RecordCache;
import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Option;

/** The flags for running only the tests that a change can affect. */
public final class AffectedOptions {
    @Option(names = "--affected", description = "Run only what may have changed since it last passed with this flag.")
    public boolean enabled;

    @Option(names = "--explain", description = "With --affected, say why each test runs.")
    public boolean explain;

    /** For {@link RunOptions#run}. {@code warm} is as in {@link LocalExecutor}. */
    public Executor executor(Workspace workspace, List<FoundSuite> suites, TestTimes times, Optional<Processes> warm) {
        TestRunner runner = enabled
                ? new AffectedTests(
                        workspace,
                        suites,
                        times,
                        new RecordCache(),
                        new AffectedTests.Request(explain, false, Set.of()))
                : TestRunner.PLAIN;
        return new LocalExecutor(workspace, suites, runner, warm);
    }

    public void validate(RunOptions run) {
        if (explain && !enabled) {
            throw new BadInputException("--explain says why --affected runs a test; give both");
        } else if (enabled && run.shards.isOfSlurm()) {
            throw new BadInputException("--affected and --watch work on this machine only; leave out --executor slurm");
        }
    }
}
