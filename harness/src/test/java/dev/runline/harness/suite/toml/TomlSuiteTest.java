package dev.runline.harness.suite.toml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TomlSuiteTest {
    private static final String SETTINGS = """
            features = ["a", "shell"]
            target_triplet = "x86_64-pc-linux-gnu"
            llvmgcc_version = "4.0.1"
            [substitutions]
            "%cc" = "%base -O1"
            "%cc1" = "one"
            "%base" = "base"
            """;

    @TempDir
    Path root;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void verdictsAreRightWithAndWithoutPlain(boolean plain) throws IOException {
        Suites suite = Suites.toml(root, SETTINGS)
                .with(plain ? new Overrides.Switch[] {Overrides.Switch.PLAIN} : new Overrides.Switch[0]);
        assertThat(suite.surprises(suite.rows(Suites.table(getClass(), "verdicts.tsv"))))
                .isEmpty();
    }

    @Test
    void thePortableWayGivesThemTooApartFromItsStatedLacks() throws IOException {
        Suites suite = Suites.toml(root, SETTINGS).portably(true);
        var rows = Suites.table(getClass(), "verdicts.tsv").stream()
                .filter(row ->
                        Stream.of("exit 139", "sleep 100", "cat %t >> %t").noneMatch(row.getValue()::contains))
                .toList();
        assertThat(suite.surprises(suite.rows(rows))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b", "it's", "q\"q", "$HOME `x`", "a*[b]?", "100%s%t", "é;&|(x)#", "back\\slash"})
    void aPathIsOneWordWhereverItStands(String folder) throws IOException {
        String uses = "RUN: cat %s > %t && cmp \"%s\" '%t' && ls %S/*.t && FileCheck %s < %t\nCHECK: {{^}}CHECK\n";
        Suites suite = Suites.toml(root.resolve(folder), "")
                .file("builtin.t", uses)
                .file("bash.t", uses + "RUN: test \"$(cat %s)\" = \"$(cat \"%t\")\"\n");
        assertThat(suite.surprises(Map.of("builtin.t", "PASS", "bash.t", "PASS")))
                .isEmpty();
    }

    @Test
    void aStaleScratchFileCannotPassATest() throws IOException {
        Suites suite = Suites.toml(root, "");
        assertThat(suite.test("RUN: mkdir %t.d && touch %t %t2 %t.d/x here Output/there\n")
                        .verdict())
                .isEqualTo(Verdict.PASS);
        assertThat(suite.test("RUN: ls %t || ls %t2 || ls %t.d || ls here || ls Output/there\n")
                        .verdict())
                .isEqualTo(Verdict.FAIL);
    }

    @Test
    void theWorkingFolderIsEmptiedOfAllThatAnEarlierRunLeft() throws IOException {
        Suites suite = Suites.toml(root, "").file("Inputs/in", "").file("sub/b.t", "RUN: touch mine\n");
        suite.file("a.t", "RUN: mkdir -p Inputs && touch .deps Inputs/out Output/testscript.other.tmp\n")
                .run();
        assertThat(suite.test("RUN: ls .deps || ls Inputs/out || ls sub/mine || ls Output/*other*\n")
                        .verdict())
                .isEqualTo(Verdict.FAIL);
    }

    @Test
    void aFolderOfTheUsersIsNeverEmptied() throws IOException {
        Path precious = Files.createDirectories(root.resolve("out/work/s")).resolve("main.c");
        Files.writeString(precious, "");
        assertThatThrownBy(() -> Suites.toml(root, "").test("RUN: true\n"))
                .hasMessageContaining("which runline did not make");
        assertThat(precious).exists();

        Files.move(precious.getParent(), root.resolve("out/work/other"));
        for (int run = 0; run < 2; run++) {
            assertThat(Suites.toml(root, "")
                            .test("RUN: not ls made && touch made\n")
                            .verdict())
                    .isEqualTo(Verdict.PASS);
        }
    }

    @Test
    void aSecondRunWaitsForTheFirst() throws Exception {
        Suites first =
                Suites.toml(root, "").file("a.t", "RUN: echo one > %t; touch %S/started; sleep 0.5; grep one %t\n");
        var running = new FutureTask<>(first::verdicts);
        new Thread(running).start();
        while (!Files.exists(first.source().resolve("started"))) {
            Thread.sleep(5);
        }
        Suites second = new Suites(root).file("b.t", "RUN: true\n");
        assertThat(second.verdicts("b.t")).containsValue(Verdict.PASS);
        assertThat(running.get()).containsEntry("a.t", Verdict.PASS);
        assertThat(second.messages()).singleElement().asString().contains("waiting for another run");
    }

    @Test
    void aToolThatCannotBeExecutedIsNotReplacedByTheNextOnPath() throws IOException {
        Suites suite = Suites.toml(root, "path = ['bin']\n").file("bin/sort", "no program");
        for (String line : List.of("sort /dev/null", "not sort --wrong", "(env A=1 sort /dev/null)")) {
            Result result = suite.test("RUN: " + line + "\n");
            assertThat(result.verdict()).isEqualTo(Verdict.UNRESOLVED);
            assertThat(result.output()).contains("bin/sort: cannot be executed");
        }
    }

    @Test
    void aToolThatATestPutsOnTheUsualPathIsFound() throws IOException {
        Suites suite = Suites.toml(root, "path = ['bin']\n").file("bin/other", "");
        assertThat(suite.test(
                                "RUN: seq 1 && cp /bin/false %S/bin/seq && not seq 1\nRUN: count 0 && cp /bin/false %S/bin/count && not count 0\n")
                        .verdict())
                .isEqualTo(Verdict.PASS);
    }

    @Test
    void theTranscriptTellsOfAProcessThatWasKilledAndTheFailureOfItsPlace() throws IOException {
        Suites suite = Suites.toml(root, "");
        assertThat(suite.test("RUN: sh -c 'sleep 100 &'\n").output()).contains("left running was killed");
        assertThat(suite.test("RUN: sh -c 'true & wait'\n").output()).doesNotContain("killed");
        for (String first : List.of("true", "A=1")) {
            Failure failure = suite.test(
                            "RUN: " + first + "\n\nRUN: sh -c 'echo error: why >&2; exit 3' | cat\nRUN: true\n")
                    .failure()
                    .orElseThrow();
            assertThat(failure.message()).contains("a.t:3: ", "failed with exit status 3: error: why");
            assertThat(failure.command()).startsWith("sh -c");
            assertThat(failure.exit().orElseThrow().code()).isEqualTo(3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void linesInAWideEncodingAreNotPassedOver(String encoding) throws IOException {
        Suites suite = Suites.toml(root, "").file("a.t", "RUN: true\r\n");
        Files.write(suite.source().resolve("a.t"), "CHECK: a\r\n".getBytes(encoding), StandardOpenOption.APPEND);
        assertThat(suite.run().get("a.t").notes())
                .singleElement()
                .asString()
                .contains("a.t:2: this part of the file is in UTF-16");
    }

    @Test
    void aLineEndOfAnotherKindCannotHideARunLine() throws IOException {
        assertThat(Suites.toml(root, "").test("RUN: echo a\rRUN: false\n").verdict())
                .isEqualTo(Verdict.UNRESOLVED);
        assertThat(Suites.toml(root, "").test("RUN: echo a\r\nRUN: true\r\n").verdict())
                .isEqualTo(Verdict.PASS);
    }

    @Test
    void theTimeLimitStopsARegularExpression() throws IOException {
        Suites suite = new Suites(root).file("runline.toml", "name = 's'\nsuffixes = ['.t']\ntimeout = 0.2\n");
        Result result = suite.test("UNSUPPORTED: {{" + "(.*)*".repeat(9) + "[yz]z?y}}\nRUN: true\n");
        assertThat(result.verdict()).isEqualTo(Verdict.TIMEOUT);
        assertThat(result.output()).contains("regular expression");
    }

    @Test
    void aFileWithoutANameRefinesItsFolderAndOneWithANameStartsASuite() throws IOException {
        Suites suite = Suites.toml(root, "excludes = ['Inputs']\n[environment]\nA = 'top'\nB = 'top'\n")
                .file("Inputs/no.t", "RUN: false\n")
                .file("sub/runline.toml", "suffixes = ['.u']\n[environment]\nB = 'sub'\n")
                .file("sub/no.t", "RUN: false\n")
                .file("sub/deep/a.u", "RUN: test $A$B = topsub\n")
                .file("own/runline.toml", "name = 'own'\nsuffixes = ['.t']\n")
                .file("own/b.t", "RUN: not printenv B\n");
        assertThat(suite.verdicts()).isEqualTo(Map.of("sub/deep/a.u", Verdict.PASS, "b.t", Verdict.PASS));
        assertThat(suite.verdicts("sub/deep/a.u", "sub")).containsOnlyKeys("sub/deep/a.u");
    }

    @Test
    void aToolUnderTestWinsOverAStandInOfTheSameName() throws IOException {
        Suites suite = Suites.toml(root, "path = ['bin']\n").file("bin/cat", "#!/bin/sh\necho mine\n");
        assertThat(suite.test("RUN: cat %s | count 1\n\n").verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void soDoesOneWithTheNameOfAHelper() throws IOException {
        Suites suite = Suites.toml(root, "path = ['bin']\n").file("bin/count", "#!/bin/sh\nexit 1\n");
        assertThat(suite.test("RUN: echo a | count 1\n").verdict()).isEqualTo(Verdict.FAIL);
    }

    @Test
    void aCompilersToolFromOutsideTheSuitesPathIsPointedOutOnce() throws IOException {
        Suites suite = Suites.toml(
                        root, "path = ['bin']\n[environment]\nPATH = '" + root + "/suite/system:/usr/bin:/bin'\n")
                .file("bin/opt", "#!/bin/sh\n")
                .file("system/llc", "#!/bin/sh\n");
        suite.test("RUN: opt && llc && llc && ls\n");
        assertThat(suite.messages())
                .singleElement()
                .asString()
                .contains("'llc' is not among the suite's tools", "system/llc");
    }

    @Test
    void noSubstitutionReachesIntoAPath() throws IOException {
        Suites suite = Suites.toml(root, "[substitutions]\nllc = 'true'\n").file("llc/a.t", "RUN: llc && ls %s\n");
        assertThat(suite.surprises(Map.of("llc/a.t", "PASS"))).isEmpty();
    }

    @Test
    void aMistypedPathOrANameThatIsNotTextIsAnError() throws IOException {
        Suites suite = Suites.toml(root, "").file("a.t", "RUN: mkdir %t && touch %t/caf\uDCE9 %S/caf\uDCE9\n");
        assertThat(suite.verdicts("a.t", "b.t")).isEqualTo(suite.verdicts()).containsValue(Verdict.PASS);
        assertThat(suite.messages()).hasSize(2).allMatch(message -> message.startsWith("error: "));
        assertThat(String.join("", suite.messages())).contains("b.t: no such file", "the name is not UTF-8");
    }

    @Test
    void aFailureShowsTheLineTheCommandAndItsOutput() throws IOException {
        Result result = Suites.toml(root, "").test("RUN: true\n\nRUN: sh -c 'echo broken >&2; exit 3' %s\n");
        assertThat(result.output())
                .contains("# RUN: at line 3\nsh -c 'echo broken >&2; exit 3' " + root.resolve("suite/a.t"))
                .contains("# | broken", "exit status 3");
    }

    @Test
    void aMissingToolIsNamedWithItsLine() throws IOException {
        assertThat(Suites.toml(root, "").test("\nRUN: mycc -c %s\n").notes())
                .singleElement()
                .asString()
                .contains("a.t:2: 'mycc': command not found");
    }

    @Test
    void retriesKeepTheOutputOfEveryAttempt() throws IOException {
        Result result = Suites.toml(root, "")
                .test("ALLOW_RETRIES: 5\nRUN: echo >> %t; wc -l < %t | sed s/^/try/ | tee /dev/stderr | grep try3\n");
        assertThat(result.verdict()).isEqualTo(Verdict.FLAKYPASS);
        assertThat(result.attempts()).isEqualTo(new Result.Attempts(3, 6));
        assertThat(result.output()).contains("| try1", "| try2", "| try3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFRUN: echo a \\\r\nRUN: b | FileCheck %s\r\nCHECK: a b{{$}}\r\n",
                "RUN: true\rRUN: echo a > %t\r",
                "RUN: echo caf\uDCE9 | FileCheck %s\nCHECK: caf\uDCE9\nRUN: printf caf\uDCE9 | wc -c | grep -x 4",
                "RUN: true"
            })
    void filesRunHoweverTheyWereSaved(String text) throws IOException {
        assertThat(Suites.toml(root, "").test(text).verdict()).isEqualTo(Verdict.PASS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE"})
    void aWideEncodingIsNamed(String encoding) throws IOException {
        Suites suite = Suites.toml(root, "");
        Files.writeString(suite.source().resolve("a.t"), "; RUN: true\n", Charset.forName(encoding));
        Result result = suite.run().get("a.t");
        assertThat(result.verdict()).isEqualTo(Verdict.UNRESOLVED);
        assertThat(result.output()).contains("a.t: the file is in UTF-16");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "sufixes = []|runline.toml:4:1: unknown key 'sufixes'; did you mean 'suffixes'?",
                "path = 'bin'|runline.toml:4:1: 'path' must be a list of strings",
                "path = ['gone']|runline.toml:4:1: the folder",
                "features = [|runline.toml:4:",
                "features = ['caf\uDCE9']|runline.toml:4: the text is not UTF-8",
                "retries = 1.5|runline.toml:4:1: 'retries' must be a whole number",
                "environment = { A = 1 }|runline.toml:4:17: 'A' must be a string",
                "hosted.tols = []|runline.toml:4:8: unknown key 'tols'; did you mean 'tools'?",
                "embedded = true|runline.toml:4:1: the embedded compiler is not on the class path"
            })
    void badSettingsAreRefusedWithTheirPlace(String setting, String message) throws IOException {
        Suites suite = Suites.toml(root, setting);
        assertThatThrownBy(() -> suite.test("RUN: true\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void findingNothingIsAnError() throws IOException {
        Suites suite = Suites.toml(root, "");
        assertThatThrownBy(suite::run).hasMessageContaining("contains no tests");
        assertThatThrownBy(() -> suite.run("gone.t")).hasMessageContaining("gone.t: no such file");
        assertThatThrownBy(() -> new Suites(root.resolve("bare")).test("RUN: true"))
                .hasMessageContaining("is in no suite");
    }

    @Test
    void aSymbolicLinkLoopIsNotFollowed() throws IOException {
        Suites suite = Suites.toml(root, "").file("d/e/a.t", "RUN: true\n");
        Files.createSymbolicLink(suite.source().resolve("d/e/up"), Path.of(".."));
        Files.createSymbolicLink(suite.source().resolve("d/root"), Path.of(".."));
        assertThat(suite.verdicts()).containsOnlyKeys("d/e/a.t");
        assertThat(suite.messages()).hasSize(2).allMatch(message -> message.contains("makes a loop"));
    }

    @Test
    void nestingPastTheLimitsIsRefused() throws IOException {
        Suites suite = Suites.toml(root, "");
        assertThat(suite.test("RUN: true\nREQUIRES: " + "(".repeat(100_000)).output())
                .contains("a.t:2:", "limit of 200");
        assertThat(suite.test("RUN: " + "%if a %{".repeat(100_000)).output()).contains("a.t:1:", "limit of 200");
    }
}
