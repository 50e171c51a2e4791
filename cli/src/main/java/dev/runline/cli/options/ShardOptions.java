package dev.runline.cli.options;

import dev.runline.harness.process.Host;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Executor;
import dev.runline.harness.run.Shard;
import dev.runline.harness.run.Shards;
import dev.runline.harness.run.TestTimes;
import dev.runline.harness.run.slurm.ShardFolder;
import dev.runline.harness.run.slurm.SlurmExecutor;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.reports.results.ResultFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Spreading a run over machines. */
public final class ShardOptions {
    private static final int DEFAULT_SLURM_SHARDS = 8;
    private static final int MAX_SHARDS = 100_000;

    public enum Place {
        LOCAL,
        SLURM
    }

    @Option(names = "--num-shards", paramLabel = "M", description = "Split the tests into M shards (LIT_NUM_SHARDS).")
    public @Nullable Integer count;

    @Option(names = "--run-shard", paramLabel = "N", description = "Run shard N, from 1 (LIT_RUN_SHARD).")
    @Nullable
    Integer number;

    @Option(
            names = "--shard-times",
            paramLabel = "FILE",
            description = "Balance the shards by the times in an earlier result file.")
    @Nullable
    Path times;

    @Option(
            names = "--executor",
            paramLabel = "local|slurm",
            description = "With slurm, run all shards as a job array.")
    public @Nullable Place executor;

    @Option(names = "--partition", paramLabel = "NAME", description = "The Slurm partition.")
    public @Nullable String partition;

    @Option(
            names = "--sbatch-arg",
            paramLabel = "ARG",
            description = "One more argument for sbatch, as in --sbatch-arg=--time=30.")
    public List<String> sbatchArguments = new ArrayList<>();

    @Option(names = ShardFolder.FLAG, hidden = true)
    @Nullable
    Path sharedFolder;

    /** The tests of one shard, and what its result file says of it. */
    record Share(List<TestCase> tests, Shard shard) {}

    /** The number of the shard that this process runs. */
    @Nullable
    Integer own(RunlineInvocation invocation) {
        if (sharedFolder != null) {
            return Variables.number("SLURM_ARRAY_TASK_ID", invocation);
        }
        return number != null || executor == Place.SLURM ? number : Variables.number("LIT_RUN_SHARD", invocation);
    }

    /** Whether this run submits the tests to Slurm, or is one of its tasks. */
    public boolean isOfSlurm() {
        return submits() || sharedFolder != null;
    }

    boolean submits() {
        if (executor != Place.SLURM && (partition != null || !sbatchArguments.isEmpty())) {
            throw new BadInputException("--partition and --sbatch-arg go with --executor slurm");
        } else if (executor == Place.SLURM && number != null) {
            throw new BadInputException("--run-shard does not go with --executor slurm, which runs every shard");
        }
        return executor == Place.SLURM;
    }

    /** One process divides for all, so it may use its own record of times. */
    Executor slurm(List<TestCase> tests, TestTimes own, Workspace workspace) throws IOException {
        var options = new ArrayList<>(sbatchArguments);
        if (partition != null) {
            options.add("--partition=" + partition);
        }
        int wanted = count != null ? Variables.positive("--num-shards", count) : DEFAULT_SLURM_SHARDS;
        return new SlurmExecutor(
                options,
                Shards.divide(
                        tests,
                        Math.min(wanted, tests.size()),
                        times != null ? earlier(workspace.invocation().resolve(times)) : own::seconds),
                workspace);
    }

    /** The shard that {@code --run-shard} asks for. */
    Optional<Share> share(List<TestCase> tests, RunlineInvocation invocation) throws IOException {
        Integer shards = count != null ? count : Variables.number("LIT_NUM_SHARDS", invocation);
        Integer wanted = own(invocation);
        if (shards == null && wanted == null && times == null) {
            return Optional.empty();
        } else if (shards == null || wanted == null) {
            throw new BadInputException("--num-shards and --run-shard must be used together");
        } else if (shards < 1 || shards > MAX_SHARDS) {
            throw new BadInputException("--num-shards must be from 1 to " + MAX_SHARDS + ", not " + shards);
        } else if (wanted < 1 || wanted > shards) {
            throw new BadInputException("--run-shard must be between 1 and --num-shards (inclusive), not " + wanted);
        }
        // Never by this machine's own record, which the other machines do not have.
        Shards division = Shards.divide(tests, shards, times != null ? earlier(invocation.resolve(times)) : test -> 0);
        return Optional.of(new Share(
                division.parts().get(wanted - 1), new Shard(wanted, shards, division.fingerprint(), node(invocation))));
    }

    private static ToDoubleFunction<TestCase> earlier(Path file) {
        var seconds = new HashMap<String, Double>();
        ResultFile.read(file)
                .tests()
                .forEach(test -> seconds.put(test.name().toString(), Math.max(1e-6, Decimals.seconds(test.elapsed()))));
        return test -> seconds.getOrDefault(test.name().toString(), 0.0);
    }

    static String node(RunlineInvocation invocation) {
        return invocation.variable("SLURMD_NODENAME").orElseGet(Host::name);
    }
}
