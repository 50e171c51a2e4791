package dev.runline.cli.bisect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.SleepingCompiler;
import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.history.AcknowledgeCommand;
import dev.runline.cli.nightly.NightlyCommand;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.json.JsonText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The compiler is a script that the build copies, and each test looks for a word in what it prints. The build has a CRLF. */
class BisectCommandTest {
    @TempDir
    Path folder;

    private SleepingCompiler project;

    @BeforeEach
    void makeProject() throws Exception {
        project = new SleepingCompiler(folder.resolve("repo"));
        project.files()
                .write(
                        "runline.toml",
                        "[nightly]\nbuild = '''mkdir -p bin\r\nsh -n mycc.sh; cp mycc.sh bin/mycc'''\npath = [\"bin\"]\nsamples = 1\n");
        project.files().write("test/runline.toml", "name = 't'\nsuffixes = ['.t']\nembedded = false\n");
        project.files().write("test/a.t", "RUN: mycc | grep alpha\n");
        project.files().write("test/b.t", "RUN: mycc | grep beta\n");
    }

    private String commit(String script) throws Exception {
        project.files().write("mycc.sh", "#!/bin/sh\n" + script + "\n");
        project.git("add", "-A");
        project.git("commit", "--allow-empty", "-qm", script);
        return project.git("rev-parse", "HEAD").strip();
    }

    private Runline.Ran bisect(String good, String... more) {
        return project.run(
                new BisectCommand(),
                Stream.concat(
                                Stream.of("--good", good, "--build-dir=" + folder.resolve("trees"), "--repeat=2"),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    private static Map<String, List<String>> culprits(String json) {
        return JsonText.parse(json).get("culprits").items().stream()
                .collect(Collectors.toMap(
                        each -> each.get("test").text(),
                        each -> each.get("commits").texts()));
    }

    private Runline.Ran night(String... more) {
        return project.run(
                new NightlyCommand(),
                Stream.concat(
                                Stream.of(
                                        ".",
                                        "--out=" + folder.resolve("out"),
                                        "--nickname=box",
                                        "--no-programs",
                                        "--no-reduce"),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    @Test
    void testsHaveTheirOwnCulpritsAroundCommitsThatDoNotBuild() throws Exception {
        String good = commit("echo alpha beta gamma");
        String first = commit("echo beta gamma");
        commit("echo beta gamma too");
        String broken = commit("echo (");
        String second = commit("echo none");
        commit("echo still none");
        project.files().write("test/new.t", "RUN: mycc | grep gamma\n");
        project.files().write("test/flaky.t", "RUN: rm " + folder + "/seen || not touch " + folder + "/seen\n");
        String before = project.git("status", "--porcelain", "--ignored");

        var ran = bisect(good, "--json", "test/a.t", "t :: b.t", "test/new.t", "test/flaky.t");
        assertThat(culprits(ran.out()))
                .as(ran.all())
                .isEqualTo(Map.of(
                        "t :: a.t",
                        List.of(first),
                        "t :: b.t",
                        List.of(broken, second),
                        "t :: new.t",
                        List.of(broken, second)));
        assertThat(JsonText.parse(ran.out()).get("undecided").items())
                .singleElement()
                .returns("flaky", each -> each.get("status").text());
        assertThat(ran.status()).isEqualTo(1);
        assertThat(project.git("status", "--porcelain", "--ignored")).isEqualTo(before);

        ran = bisect(good, "--bad", broken);
        assertThat(ran.out())
                .containsPattern("First bad commit:\n  " + broken.substring(0, 10)
                        + "  Test Author  echo \\(\n    build: .*Syntax error");
        assertThat(ran.status()).isZero();
        assertThat(bisect("HEAD", "--bad", good).err()).contains("the good one must be the earlier");
    }

    @Test
    void aReasonHasNoPathIntoTheBisectionsOwnFolder() throws Exception {
        project.files().write("test/a.t", "RUN: mycc > %t; chmod +x %t\nRUN: %t\n");
        String good = commit("echo '#!/bin/true'");
        commit("echo '#!/bin/false'");
        assertThat(bisect(good, "test/a.t").out()).containsPattern("t :: a.t: 'work/t/\\S+' failed");
    }

    @Test
    void whatAnEarlierBisectionBuiltHidesNoFailure() throws Exception {
        String build = "--build=mkdir -p bin; test -e bin/mycc || cp mycc.sh bin/mycc";
        String good = commit("echo alpha beta");
        String first = commit("echo beta");
        assertThat(culprits(bisect(good, build, "--json").out())).isEqualTo(Map.of("t :: a.t", List.of(first)));
        String second = commit("echo none");
        var ran = bisect(good, build, "--json");
        assertThat(culprits(ran.out()))
                .as(ran.all())
                .isEqualTo(Map.of("t :: a.t", List.of(first), "t :: b.t", List.of(second)));
    }

    @ParameterizedTest
    @CsvSource({"test/new.t, Bisecting", "runline.toml, Bisecting", "notes.txt, Going on with"})
    void aSearchGoesOnUnlessItsTestOrSettingsWereEdited(String edited, String start) throws Exception {
        String good = commit("echo alpha");
        String bad = commit("echo none");
        project.files().write("test/new.t", "RUN: mycc | grep alpha\n");
        project.files().write("notes.txt", "");
        // The good commit's build takes the place of a full disk, the first time.
        String build = "--build=mkdir -p bin; cp mycc.sh bin/mycc; if grep alpha mycc.sh && mkdir " + folder
                + "/once; then rm ../../tests.log; mkdir ../../tests.log; fi";
        assertThat(bisect(good, build, "test/new.t").err()).contains("the same command goes on");
        Files.delete(folder.resolve("trees/runline-bisect/tested/tests.log"));
        Files.writeString(folder.resolve("repo").resolve(edited), "# edited\n", StandardOpenOption.APPEND);
        var ran = bisect(good, build, "--json", "test/new.t");
        assertThat(ran.err()).contains(start + " 1 commits");
        assertThat(culprits(ran.out())).isEqualTo(Map.of("t :: new.t", List.of(bad)));
    }

    @Test
    void aRenamedTestIsFollowedInAProjectBelowTheTopOfItsRepository() throws Exception {
        Files.move(folder.resolve("repo/.git"), folder.resolve(".git"));
        Files.writeString(folder.resolve(".gitignore"), "/trees\n/out\n");
        String good = commit("echo alpha beta");
        String[] inPlace = {"--out=" + folder.resolve("out"), "--no-programs", "--no-reduce"};
        Files.writeString(folder.resolve("repo/.gitignore"), "bin\n");
        assertThat(project.run(new NightlyCommand(), inPlace).status()).isZero();
        String bad = commit("echo beta");
        project.git("mv", "test/a.t", "test/renamed.t");
        commit("echo beta");
        var ran = bisect(good, "--json", "t :: renamed.t");
        assertThat(culprits(ran.out())).as(ran.all()).isEqualTo(Map.of("t :: renamed.t", List.of(bad)));
        assertThat(project.run(new NightlyCommand(), inPlace).out())
                .containsPattern("First bad commit .*\n  " + bad.substring(0, 10));
    }

    @Test
    void theCommitsOfANightThatDidNotBuildAreSuspectedToo() throws Exception {
        commit("echo alpha beta");
        night();
        String bad = commit("echo beta");
        commit("echo (");
        night("--no-bisect");
        commit("echo beta");
        assertThat(night("--no-bisect").out())
                .containsPattern("One of these 3 commits is suspected .*\n  " + bad.substring(0, 10));
    }

    @Test
    void aNightSaysWhereItsEmptyNicknameIsFrom() throws Exception {
        project.files().write("runline.toml", "[nightly]\nnickname = ''\n");
        assertThat(project.run(new NightlyCommand()).err()).contains("runline.toml:2:1: 'nickname' must have 1 to 200");
        assertThat(project.run(new NightlyCommand(), "--nickname=").err()).contains("error: --nickname must have");
    }

    @Test
    void aPrintedNameStandsForItsPath() throws Exception {
        project.compiler("bin/mycc", "-DNAP=0");
        assertThat(project.run(new CheckCommand(), "t :: b.t:part", "--show-tests")
                        .out())
                .contains("t :: b.t")
                .doesNotContain("a.t");
        assertThat(project.run(new CheckCommand(), "t :: b.t", "test/a.t", "--show-tests")
                        .out())
                .contains("t :: b.t", "t :: a.t");
        assertThat(project.run(new CheckCommand(), "t :: bb.t").err())
                .contains("no test 't :: bb.t' in test; did you mean 't :: b.t'?");
        assertThat(project.run(new ProgramsCommand(), "p :: nap", "--path=bin").out())
                .contains("PASS: p :: nap");
    }

    @Test
    void aProgramThatGrewIsBlamedOnTheLargeStepAroundACommitAtWhichItFails() throws Exception {
        project.files()
                .write(
                        "test-suite/nap.c",
                        "#define NAP 0\n" + Files.readString(folder.resolve("repo/test-suite/nap.c")));
        String good = commit("exec gcc \"$@\"");
        commit("exec gcc -DPAD=300 \"$@\"");
        String grew = commit("exec gcc -DPAD=5000 \"$@\"");
        commit("exec gcc -DWRONG=1 \"$@\"");
        commit("exec gcc -DPAD=5001 \"$@\"");
        commit("exec gcc -DPAD=5002 \"$@\"");
        commit("exec gcc -DPAD=5003 \"$@\"");
        var ran = bisect(good, "--json", "--methods=native,mine", "--metric=mine.text_size", "test-suite/nap.c");
        assertThat(ran.err()).contains("untestable");
        assertThat(culprits(ran.out())).as(ran.all()).isEqualTo(Map.of("p :: nap", List.of(grew)));
    }

    @Test
    void aMetricThatIsNamedWithoutItsMethodCostsNoMoreBuilds() throws Exception {
        String good = commit("exec gcc -DNAP=0 \"$@\"");
        for (int i = 0; i < 4; i++) {
            commit("exec gcc -DNAP=0 -DPAD=5000 \"$@\"");
        }
        var ran = bisect(good, "--metric=text_size", "test-suite/nap.c");
        assertThat(ran.out()).contains("First bad commit", "p :: nap: mine.text_size +");
        assertThat(ran.err().lines().filter(line -> line.endsWith(": bad")))
                .as("the bad end, two steps and the answer again")
                .hasSize(4);
    }

    @Test
    void aRedNightNamesItsCommitUntilItIsMendedAndAnOldCommitChangesNothing() throws Exception {
        String good = commit("echo alpha beta");
        assertThat(night().status()).isZero();
        String bad = commit("echo beta");
        commit("echo beta again");
        String summary = night().out();
        assertThat(summary)
                .containsPattern("First bad commit \\(since run 2 .*\n  " + bad.substring(0, 10)
                        + "  Test Author  echo beta\n    t :: a.t: .*grep");
        assertThat(culprits(Files.readString(folder.resolve("out/results/bisect.json"))))
                .isEqualTo(Map.of("t :: a.t", List.of(bad)));

        String command = summary.lines()
                .filter(line -> line.contains("To repeat"))
                .findFirst()
                .orElseThrow();
        List<String> words = ShellParser.words(
                        command.substring(command.indexOf("nightly") + 8) + " --out " + folder.resolve("elsewhere"))
                .orElseThrow();
        var again = project.run(new NightlyCommand(), words.toArray(String[]::new));
        assertThat(again.out()).contains("FAIL: t :: a.t", "grep alpha").doesNotContain("b.t");
        assertThat(again.status()).isEqualTo(1);

        assertThat(night("--commit", good).status()).isZero();
        assertThat(project.run(
                                new AcknowledgeCommand(),
                                "--out=" + folder.resolve("out"),
                                "--note=<b>later",
                                "t :: a.t")
                        .status())
                .isZero();
        commit("echo beta innocent");
        assertThat(night().out())
                .contains(bad.substring(0, 10) + "  Test Author", "Known: <b>later", "1 still failing")
                .doesNotContain("Newly failing");
        assertThat(folder.resolve("out/index.html")).content().contains("Known: &lt;b&gt;later");
    }

    @Test
    void aSuiteThatIsGoneAndARewrittenHistoryAreTold() throws Exception {
        commit("echo alpha beta");
        night();
        project.files().write("test/runline.toml", "name = 'renamed'\nsuffixes = ['.t']\nembedded = false\n");
        project.git("commit", "-qa", "--amend", "-m", "rewritten");
        assertThat(night().all())
                .contains("the suite t is gone", "the history was rewritten", "Test Author  rewritten");
        project.files().write("sendmail", "#!/bin/sh\ncat > /dev/null\n");
        assertThat(night("--mail-to=root", "--sendmail=./sendmail", "--mail-on-change")
                        .out())
                .contains("the suite t is gone", "Mailed the summary");
        project.run(new AcknowledgeCommand(), "--out=" + folder.resolve("out"), "t");
        assertThat(night().out()).contains("no failures and no changes");
    }
}
