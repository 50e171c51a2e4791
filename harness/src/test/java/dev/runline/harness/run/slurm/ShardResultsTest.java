package dev.runline.harness.run.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.run.Plan;
import dev.runline.harness.run.Scheduler;
import dev.runline.harness.run.Summary;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Diagnostics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardResultsTest {
    private record Sample(TestName name, Path file, Result result) implements TestCase {
        @Override
        public Result run(Execution execution) {
            return result;
        }
    }

    @Test
    void aSuitesOwnCodeItsSubResultsAndItsFailureReachTheSubmitter(@TempDir Path folder) throws IOException {
        var code = new ResultCode("NOEXE", Verdict.FAIL, "Executable Missing");
        var failure = new Failure(folder.resolve("a.c"), 3, "cc a.c", Optional.of(Exit.killedBy(11)), "cc crashed");
        var test = new Sample(
                new TestName("s", "a.c"),
                failure.file(),
                Result.of(code, () -> "größe\n")
                        .with(failure)
                        .withParts(Map.of("jit", Result.of(Verdict.XFAIL, "known"))));
        Path file = folder.resolve("shard-1.results");
        var listener = new ShardResults(file, "node", new Diagnostics(message -> {}, Diagnostics.Level.NOTE));
        try (Processes processes = Processes.portable()) {
            assertThat(new Scheduler(Plan.of(List.of(test), 1), processes, List.of(listener))
                            .run()
                            .with(Verdict.FAIL))
                    .hasSize(1);
        }

        var byKey = new HashMap<String, Deque<Result>>();
        assertThat(ShardResults.read(file, byKey)).contains(new ShardResults.End(Summary.Ending.COMPLETE, 0, false));
        Result read = byKey.get(ShardFolder.key(test)).element();
        assertThat(read.code()).isEqualTo(code);
        assertThat(read.output()).isEqualTo("größe\n");
        assertThat(read.failure()).contains(failure);
        assertThat(read.parts())
                .hasEntrySatisfying("jit", part -> assertThat(part.verdict()).isEqualTo(Verdict.XFAIL));
    }
}
