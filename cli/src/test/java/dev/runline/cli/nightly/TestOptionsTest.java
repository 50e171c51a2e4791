package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.process.RunlineInvocation;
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
                "--num-shards=4",
                "--executor=SLURM",
                "--partition=p",
                "--sbatch-arg=--time=1:00",
                "--sbatch-arg=-C a b",
                "--threads=2");
        assertThat(ArgumentParser.describe(options.check(NONE), new CheckCommand()))
                .isEqualTo(expected);
        assertThat(forPrograms(options, true)).containsSequence(expected).contains("--samples=5");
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
        TestOptions options = parse("-disable-jit", "-disable-cbe", "--no-method", "arm", "-enable-llcbeta").tests;
        assertThat(forPrograms(options, false))
                .containsExactly(
                        "--add-methods=llc-beta",
                        "--skip-methods=arm",
                        "--skip-methods=jit",
                        "--skip-methods=cbe",
                        "--test=nightly");
    }

    @Test
    void theUsersOwnArgumentsGoOverTheNightlysAndAddToItsLists() {
        CheckCommand check = parse("-j2", "--timeout=5", "--path=a").tests.check(NONE);
        ArgumentParser.parse(check, List.of("-j3", "--path=b", "--path=c"));
        assertThat(ArgumentParser.describe(check, new CheckCommand()))
                .containsExactly("--threads=3", "--timeout=5.0", "--path=a", "--path=b", "--path=c");
    }

    private static List<String> forPrograms(TestOptions options, boolean unattended) {
        return ArgumentParser.describe(
                options.programs(NONE, unattended, RunlineInvocation.ofProcess(List.of())), new ProgramsCommand());
    }
}
