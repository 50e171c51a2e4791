package dev.runline.harness.run.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.Shards;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With scripts in place of Slurm's commands, for the faults that a real cluster does not show on demand. */
class SlurmExecutorTest {
    private record Sample(TestName name, Path file) implements TestCase {
        @Override
        public Result run(Execution execution) {
            return Result.of(Verdict.PASS, "");
        }
    }

    private final List<String> messages = new ArrayList<>();

    @TempDir
    Path folder;

    /** Runs the shards a and b. In the scripts, {@code finish N} writes a shard's results and {@code $n} counts the calls. */
    private Map<String, Verdict> run(String sbatch, String squeue, Duration tick) throws IOException {
        List<TestCase> tests = Stream.of("a", "b")
                .<TestCase>map(name -> new Sample(new TestName("s", name), folder.resolve(name)))
                .toList();
        var diagnostics = new Diagnostics(messages::add, Diagnostics.Level.NOTE);
        try (Processes processes = Processes.portable()) {
            for (int shard = 1; shard <= 2; shard++) {
                var results = new ShardResults(folder.resolve("shard-" + shard + ".results"), "node", diagnostics);
                new Scheduler(Plan.of(List.of(tests.get(shard - 1)), 1), processes, List.of(results)).run();
            }
        }
        for (var script :
                Map.of("sbatch", sbatch, "squeue", squeue, "scancel", "exit 1").entrySet()) {
            Files.writeString(
                            folder.resolve(script.getKey()),
                            "#!/bin/sh\nfinish() { cp shard-$1.results out/slurm/run-*/; }\necho \"$*\" >> \"$0.log\"\nn=$(wc -l < \"$0.log\")\n"
                                    + script.getValue() + "\n")
                    .toFile()
                    .setExecutable(true);
        }
        var silent = new Terminal(OutputStream.nullOutputStream());
        var invocation = new RunlineInvocation(
                List.of("runline", "check"),
                folder,
                new Environment(Map.of("PATH", folder + ":/bin:/usr/bin")),
                silent,
                silent,
                new Cancellation());
        var workspace =
                new Workspace(invocation, Path.of("out"), Overrides.NONE, List.of(), Optional::empty, diagnostics);
        var verdicts = new TreeMap<String, Verdict>();
        Listener keep = event -> {
            if (event instanceof Event.TestFinished finished) {
                verdicts.put(finished.test().name().path(), finished.result().verdict());
            }
        };
        new SlurmExecutor(List.of(), Shards.divide(tests, 2, test -> 0), workspace, tick)
                .run(Plan.of(tests, 1), List.of(keep));
        return verdicts;
    }

    private List<String> calls(String command) throws IOException {
        return Files.readAllLines(folder.resolve(command + ".log"));
    }

    @Test
    void aFailedSbatchIsTriedAgain() throws IOException {
        assertThat(run(
                        "case $n in 1) echo 7; finish 2;; 2) exit 1;; *) echo 8; finish 1;; esac",
                        "case $* in *=7*) echo 1 NODE_FAIL; echo 2 COMPLETED;; *) echo 1 COMPLETED;; esac",
                        Duration.ofMillis(1)))
                .isEqualTo(Map.of("a", Verdict.PASS, "b", Verdict.PASS));
        assertThat(messages).noneMatch(message -> message.startsWith("error"));
    }

    @Test
    void aShardThatCannotBeSubmittedAgainCostsNoOther() throws IOException {
        assertThat(run(
                        "[ $n = 1 ] && echo 7",
                        "echo 1 NODE_FAIL; if [ $n -lt 8 ]; then echo 2 RUNNING; else finish 2; echo 2 COMPLETED; fi",
                        Duration.ofMillis(1)))
                .isEqualTo(Map.of("a", Verdict.UNRESOLVED, "b", Verdict.PASS));
        assertThat(folder.resolve("scancel.log")).doesNotExist();
    }

    @Test
    void aSilentControllerIsAskedSeldomOnItsOwnClusterAndCostsNoFinishedShard() throws IOException {
        assertThat(run("finish 1; echo '7;far'", "exit 1", Duration.ofNanos(1)))
                .isEqualTo(Map.of("a", Verdict.PASS, "b", Verdict.UNRESOLVED));
        assertThat(calls("squeue")).hasSizeBetween(10, 20).allMatch(call -> call.startsWith("--clusters=far "));
        assertThat(calls("scancel")).containsExactly("--clusters=far 7_2");
        assertThat(messages).anyMatch(message -> message.contains("job 7_2 on far may still be running"));
    }

    @Test
    void whenSqueueIsSilentResultsThatWereInterruptedOrAreAnotherTestsDoNotCount() throws IOException {
        String sbatch = """
                sed -i s/COMPLETE/INTERRUPTED/ shard-1.results; finish 1
                sed -i 's/s :: b/s :: c/' shard-2.results; finish 2
                echo 7""";
        assertThat(run(sbatch, "exit 1", Duration.ofNanos(1)))
                .isEqualTo(Map.of("a", Verdict.UNRESOLVED, "b", Verdict.UNRESOLVED));
    }
}
