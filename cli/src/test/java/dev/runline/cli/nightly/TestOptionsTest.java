package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class TestOptionsTest {
    private static final NightlySettings NONE = new NightlySettings(List.of());

    private static NightlyCommand parse(String... words) {
        return CommandLine.populateCommand(new NightlyCommand(), words);
    }

    @Test
    void passesTheClustersOptionsToBothCommands() {
        TestOptions options = parse(
                        "--executor",
                        "slurm",
                        "--num-shards",
                        "4",
                        "--partition",
                        "p",
                        "--sbatch-arg",
                        "--time=1:00",
                        "--sbatch-arg=-C a b",
                        "-j2")
                .tests;
        List<String> expected = List.of(
                "--threads=2",
                "--executor=slurm",
                "--num-shards=4",
                "--partition=p",
                "--sbatch-arg=--time=1:00",
                "--sbatch-arg=-C a b");
        assertThat(options.forCheck(NONE)).isEqualTo(expected);
        assertThat(options.forPrograms(NONE, true)).containsSequence(expected).endsWith("--samples=5");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-parallel -nice repo",
                "-nice -parallel repo",
                "repo -nice -parallel",
                "--nice=10 -parallel 2 repo"
            })
    void theOldFlagsLeaveTheRepositoryAlone(String line) {
        NightlyCommand command = parse(line.split(" ", -1));
        assertThat(command.tree.repository).isEqualTo("repo");
        assertThat(command.nice).isEqualTo(10);
    }

    @Test
    void theOldMethodFlagsLeaveTheSuitesOwnChoiceStanding() {
        TestOptions options = parse("-disable-jit", "--no-method", "arm", "-enable-llcbeta").tests;
        assertThat(options.forPrograms(NONE, false))
                .containsExactly("--test", "nightly", "--add-methods=llc-beta", "--skip-methods=arm,jit");
    }
}
