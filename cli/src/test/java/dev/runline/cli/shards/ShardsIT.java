package dev.runline.cli.shards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.process.Host;
import dev.runline.reports.results.ResultFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardsIT {
    @TempDir
    Path folder;

    private Runline runline;

    @BeforeEach
    void writeSuite() throws IOException {
        runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\n");
        for (int i = 0; i < 7; i++) {
            runline.write("test/" + i + ".t", i == 3 ? "RUN: false\n" : "RUN: true\n");
        }
    }

    private Set<String> shard(String file, int number, int count, String... more) throws Exception {
        var arguments = new ArrayList<>(List.of("check", "--num-shards=" + count, "--run-shard=" + number, "-o", file));
        arguments.addAll(List.of(more));
        runline.run(arguments.toArray(String[]::new));
        return runline.verdicts(file).keySet();
    }

    @Test
    void shardsCoverTheSuiteOnceAndMergeIntoTheWholeRun() throws Exception {
        runline.run("check", "-o", "whole.json");
        var covered = new ArrayList<String>();
        for (int number = 1; number <= 3; number++) {
            covered.addAll(shard(number + ".json", number, 3, "--order=random"));
        }
        assertThat(covered)
                .containsExactlyInAnyOrderElementsOf(
                        runline.verdicts("whole.json").keySet());
        var merged = runline.run("merge", "3.json", "1.json", "2.json", "-o", "merged.json");
        assertThat(merged.status()).isEqualTo(1);
        assertThat(merged.out()).contains("s :: 3.t", "Passed: 6");
        assertThat(runline.verdicts("merged.json")).isEqualTo(runline.verdicts("whole.json"));
        assertThat(ResultFile.read(folder.resolve("merged.json")).tests())
                .allMatch(test -> Host.name().equals(test.metrics().labels().get("node")));
    }

    @Test
    void earlierTimesBalanceThem() throws Exception {
        runline.write(
                "times.json",
                IntStream.range(0, 6)
                        .mapToObj(i -> "{\"name\": \"s :: " + i + ".t\", \"code\": \"PASS\", \"elapsed\": "
                                + (i == 2 ? 60 : 1) + "}")
                        .collect(Collectors.joining(",", "{\"tests\": [", "]}")));
        assertThat(shard("1.json", 1, 2, "--shard-times=times.json")).containsExactly("2.t");
        assertThat(shard("2.json", 2, 2, "--shard-times=times.json")).hasSize(6).doesNotContain("2.t");
    }

    @Test
    void aMissingRepeatedForeignOrUnfinishedShardIsNamed() throws Exception {
        shard("1.json", 1, 3);
        shard("2.json", 2, 3);
        shard("half.json", 1, 2);
        shard("cut.json", 1, 3, "--max-failures=1", "-j1");
        shard("few.json", 1, 3, "--max-tests=1");
        runline.run("check", "-o", "whole.json");
        runline.write("test/5.t", "RUN: true\nRUN: true\n");
        shard("edited.json", 3, 3);
        Map<String, String> refusals = Map.of(
                "1.json 2.json",
                "shard 3 of 3 is missing",
                "1.json 2.json 1.json",
                "1.json: shard 1 of 3 is repeated",
                "half.json 1.json 2.json",
                "half.json: shard 1 of 2 is foreign",
                "1.json 2.json edited.json",
                "edited.json: shard 3 of 3 is foreign",
                "1.json whole.json",
                "whole.json: foreign: not a shard",
                "cut.json 2.json",
                "cut.json: shard 1 of 3 is unfinished",
                "few.json 2.json",
                "--max-tests left out 2 tests",
                "1.json gone.json",
                "gone.json: cannot read");
        for (var refusal : refusals.entrySet()) {
            var ran = runline.run(("merge -o merged.json " + refusal.getKey()).split(" "));
            assertThat(ran.err()).contains(refusal.getValue());
            assertThat(ran.status()).isEqualTo(2);
            assertThat(folder.resolve("merged.json")).doesNotExist();
        }
    }

    @Test
    void shardsOfOtherTestsAreForeignUnderBlessToo(@TempDir Path other) throws Exception {
        var user = new Runline(other);
        user.write("test/runline.toml", "name = 's'\n");
        for (String shard : List.of("1", "2")) {
            user.write("test/a.test", "RUN: echo " + shard + "\n");
            user.write("test/b.test", "RUN: true\n");
            user.run("check", "--bless", "--num-shards", "2", "--run-shard", shard, "-o", shard + ".json");
        }
        assertThat(user.run("merge", "1.json", "2.json", "-o", "all.json").err())
                .contains("is foreign");
    }
}
