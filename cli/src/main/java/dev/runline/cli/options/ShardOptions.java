package dev.runline.cli.options;

import dev.runline.cli.slurm.ShardFolder;
import dev.runline.cli.slurm.Slurm;
import dev.runline.harness.discovery.Shards;
import dev.runline.harness.discovery.TestTimes;
import dev.runline.harness.process.Host;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Decimals;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.Shard;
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

    enum Executor {
        LOCAL,
        SLURM
    }

    @Option(names = "--num-shards", paramLabel = "M", description = "Split the tests into M shards (LIT_NUM_SHARDS).")
    @Nullable
    Integer count;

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
    @Nullable
    Executor executor;

    @Option(names = "--partition", paramLabel = "NAME", description = "The Slurm partition.")
    @Nullable
    String partition;

    @Option(
            names = "--sbatch-arg",
            paramLabel = "ARG",
            description = "One more argument for sbatch, as in --sbatch-arg=--time=30.")
    List<String> sbatchArguments = new ArrayList<>();

    @Option(names = ShardFolder.FLAG, hidden = true)
    @Nullable
    Path sharedFolder;

    /** The tests of one shard, and what its result file says of it. */
    record Share(List<TestCase> tests, Shard shard) {}

    /** The shared folder, if this process is a task of a job array. */
    Optional<ShardFolder> asTask() {
        return sharedFolder == null ? Optional.empty() : Optional.of(new ShardFolder(sharedFolder));
    }

    /** The number of the shard that this process runs. */
    @Nullable
    Integer own() {
        if (sharedFolder != null) {
            return Variables.number("SLURM_ARRAY_TASK_ID");
        }
        return number != null || executor == Executor.SLURM ? number : Variables.number("LIT_RUN_SHARD");
    }

    boolean submits() {
        if (executor != Executor.SLURM && (partition != null || !sbatchArguments.isEmpty())) {
            throw new BadInputException("--partition and --sbatch-arg go with --executor slurm");
        } else if (executor == Executor.SLURM && number != null) {
            throw new BadInputException("--run-shard does not go with --executor slurm, which runs every shard");
        }
        return executor == Executor.SLURM && sharedFolder == null;
    }

    Slurm slurm() {
        var options = new ArrayList<>(sbatchArguments);
        if (partition != null) {
            options.add("--partition=" + partition);
        }
        return new Slurm(options);
    }

    /** One process divides for all, so it may use its own record of times. */
    Shards forSlurm(List<TestCase> tests, TestTimes own) {
        int wanted = count != null ? Variables.positive("--num-shards", count) : DEFAULT_SLURM_SHARDS;
        return Shards.divide(tests, Math.min(wanted, tests.size()), times != null ? earlier(times) : own::seconds);
    }

    Share ofTask(ShardFolder folder, List<TestCase> all) throws IOException {
        Integer task = own();
        if (task == null) {
            throw new BadInputException(ShardFolder.FLAG + " is for the tasks that --executor slurm submits");
        }
        return new Share(folder.select(task, all), new Shard(task, task, "slurm", node()));
    }

    /** The shard that {@code --run-shard} asks for. */
    Optional<Share> share(List<TestCase> tests) throws IOException {
        Integer shards = count != null ? count : Variables.number("LIT_NUM_SHARDS");
        Integer wanted = own();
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
        Shards division = Shards.divide(tests, shards, times != null ? earlier(times) : test -> 0);
        return Optional.of(
                new Share(division.parts().get(wanted - 1), new Shard(wanted, shards, division.fingerprint(), node())));
    }

    private static ToDoubleFunction<TestCase> earlier(Path file) {
        var seconds = new HashMap<String, Double>();
        ResultFile.read(file)
                .tests()
                .forEach(test -> seconds.put(test.name().toString(), Math.max(1e-6, Decimals.seconds(test.elapsed()))));
        return test -> seconds.getOrDefault(test.name().toString(), 0.0);
    }

    private static String node() {
        return Variables.get("SLURMD_NODENAME").orElseGet(Host::name);
    }
}
