package dev.runline.cli.options;

import dev.runline.harness.support.text.BadInputException;
import picocli.CommandLine.Option;

/** The flags for running only the tests that a change can affect. */
public final class AffectedOptions {
    @Option(names = "--affected", description = "Run only what may have changed since it last passed with this flag.")
    public boolean enabled;

    @Option(names = "--explain", description = "With --affected, say why each test runs.")
    public boolean explain;

    public void validate(RunOptions run) {
        if (explain && !enabled) {
            throw new BadInputException("--explain says why --affected runs a test; give both");
        } else if (enabled && (run.shards.submits() || run.shards.sharedFolder != null)) {
            throw new BadInputException("--affected works on this machine only; leave out --executor slurm");
        }
    }
}
