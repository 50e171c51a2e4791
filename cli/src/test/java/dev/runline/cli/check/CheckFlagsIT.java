package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.reports.results.ResultFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

@Execution(ExecutionMode.CONCURRENT)
class CheckFlagsIT {
    private static final String LIT = "/usr/lib/llvm-22/bin/lit";

    @TempDir
    Path folder;

    private Runline runline;

    @BeforeEach
    void writeSuite() throws IOException {
        runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\n");
        runline.write("test/a.t", "RUN: true\n");
        runline.write("test/d.x/b.t", "RUN: false\n");
        runline.write("test/c.t", "RUN: false\nXFAIL: *\n");
        runline.write("test/u.t", "RUN: false\nREQUIRES: absent\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-q",
                "--show-unsupported --show-xfail --show-pass",
                "--filter A\\.T --show-excluded",
                "--filter-out=d.x",
                "--max-tests=2",
                "--xfail d.x/b.t",
                "--xfail-not c.t",
                "--exclude-xfail",
                "--ignore-fail",
                "--no-execute --filter-out c.t",
                "--terse-summary",
                "--print-result-after off",
                "--num-shards 2 --run-shard 2",
                "--filter zzz",
                "--show-tests",
                "--show-used-features",
                "--max-retries-per-test 2",
                "--ignore-f --work 1"
            })
    void theOutputAndStatusAreLits(String flags) throws Exception {
        Runline.required(LIT);
        Files.delete(folder.resolve("test/runline.toml"));
        runline.write(
                "test/lit.cfg.py",
                "import lit.formats\nconfig.name = 's'\nconfig.suffixes = ['.t']\nconfig.test_format = lit.formats.ShTest()\n");
        runline.with("LIT_OPTS", flags.replace("\\", "\\\\"));
        var ours = runline.run("check", "test", "-j1", "--order=lexical");
        var lits = runline.other(LIT, "test", "-j1", "--order=lexical");
        assertThat(ours.out().replaceAll("Time: .*", "")).isEqualTo(lits.out().replaceAll("Time: .*", ""));
        assertThat(ours.status()).isEqualTo(lits.status());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--no-such-flag",
                "-j=0",
                "--timeout=-1",
                "--filter=(",
                "--run-shard=1",
                "--path=gone",
                "--order=sideways"
            })
    void anUnknownFlagOrABadValueIsRefusedByName(String flag) throws Exception {
        var ran = runline.run("check", flag);
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains(flag.split("=", -1)[0]).doesNotContain("\tat ");
        assertThat(ran.out()).doesNotContain("PASS");
    }

    @Test
    void anUnexpectedPassFailsTheRunAndVariablesStandForFlags() throws Exception {
        var ran =
                runline.with("LIT_FILTER", "a.t").with("LIT_XFAIL", "s :: a.t").run("check");
        assertThat(ran.out()).contains("XPASS: s :: a.t (1 of 1)", "Unexpectedly Passed Tests (1):");
        assertThat(ran.status()).isEqualTo(1);
    }

    /** Not compared with lit, whose worker may finish one more test before it is stopped. */
    @Test
    void theRunStopsAtTheLimitOnFailures() throws Exception {
        var ran = runline.run("check", "-j1", "--order=lexical", "--max-failures=1", "--show-skipped");
        assertThat(ran.out()).contains("Skipped Tests (1):\n  s :: u.t");
        assertThat(ran.status()).isEqualTo(1);
    }

    @Test
    void anEmptyRunPassesOnlyIfThatIsAskedFor() throws Exception {
        assertThat(runline.run("check", "--filter", "zzz").status()).isEqualTo(2);
        assertThat(runline.run("check", "--filter", "zzz", "--allow-empty-runs").status())
                .isZero();
    }

    @Test
    void underGitHubActionsAFailureIsAnAnnotation() throws Exception {
        runline.write("test/a,b.t", "RUN: true\nRUN: printf '100%%%%\\n::stop-commands::x\\n'; false\n");
        String out = runline.with("GITHUB_ACTIONS", "true")
                .with("GITHUB_WORKSPACE", folder.toString())
                .run("check", "-v", "test/a,b.t")
                .out();
        assertThat(out.lines().filter(line -> line.strip().startsWith("::")))
                .singleElement()
                .asString()
                .startsWith("::error file=test/a%2Cb.t,line=2,title=FAIL%3A s %3A%3A a%2Cb.t::")
                .contains("100%25%0A");
    }

    @Test
    void lastTimesFailuresAndThenTheSlowestRunFirst() throws Exception {
        runline.write("test/z.t", "RUN: sleep 2\n");
        runline.run("check");
        assertThat(runline.run("check", "-j1").out()).contains("FAIL: s :: d.x/b.t (1 of 5)\nPASS: s :: z.t (2 of 5)");
        assertThat(runline.run("check", "--filter-failed").out()).contains("Testing: 1 of 5 tests");
    }

    @Test
    void uniqueNamesKeepTheResultsOfEachRun() throws Exception {
        for (int run = 0; run < 2; run++) {
            runline.run("check", "--use-unique-output-file-name", "--xunit-xml-output", "r.xml");
        }
        assertThat(FileTrees.names(folder))
                .filteredOn(name -> name.matches("r\\.\\w+\\.xml"))
                .hasSize(2);
    }

    @Test
    void resultFilesStayValidWhateverATestPrints() throws Exception {
        runline.write("test/bytes<&>.t", "RUN: printf 'a\\0b\\033[1m\\351]]>\\357\\277\\276' && false\n");
        runline.run("check", "-o", "r.json", "--xunit-xml-output", "r.xml", "--time-trace-output", "t.json");
        assertThat(runline.other(
                                "python3",
                                "-c",
                                "import json; [json.dumps(json.load(open(f, encoding='utf-8')), ensure_ascii=False).encode() for f in ('r.json', 't.json')]")
                        .all())
                .isEmpty();
        assertThat(ResultFile.read(folder.resolve("r.json")).tests())
                .anyMatch(test -> test.output().contains("a\0b\033[1m\\xe9]]>"));
        Document xml = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("r.xml").toFile());
        assertThat(xml.getElementsByTagName("failure").item(0).getTextContent()).contains("a\\x00b\\x1b[1m\\xe9]]>");
        assertThat(folder.resolve("r.xml"))
                .content()
                .contains("tests=\"5\" failures=\"2\" skipped=\"1\"", "classname=\"s.d_x\" name=\"b.t\"");
        assertThat(folder.resolve("t.json")).content().contains("\"traceEvents\"", "\"s :: a.t\"");
    }

    @Test
    void aResultFileThatCannotBeWrittenIsKnownBeforeAnyTestRuns() throws Exception {
        var ran = runline.run("check", "-o", "test/a.t/r.json");
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains("test/a.t/r.json: cannot write the results");
        assertThat(ran.out()).doesNotContain("PASS");
    }

    @Test
    void aDejaGnuTreeGetsItsSumAndLogFiles() throws Exception {
        Files.delete(folder.resolve("test/runline.toml"));
        runline.write("test/dg.exp", "llvm-runtest [glob $srcdir/$subdir/*.t]\n");
        runline.write("test/hidden.t", "RUN: echo FAIL: made up; false\nRUN: true\n");
        assertThat(runline.run("check").out()).contains("test/hidden.t:1: warning: 'false' failed with exit status 1");
        assertThat(folder.resolve("runline-out/testrun.sum"))
                .content()
                .contains(
                        "\nPASS: " + folder.resolve("test/a.t"),
                        "\nXFAIL: ",
                        "# of expected passes\t\t2\n# of unexpected failures\t1\n");
        assertThat(folder.resolve("runline-out/testrun.log"))
                .content()
                .contains("| FAIL: made up")
                .doesNotContain("\nFAIL: made up");
        assertThat(runline.run("check", "--strict", "test/hidden.t").status()).isEqualTo(1);
    }

    @Test
    void theEmbeddedCompilerServesOnlyASuiteThatNamesNoToolsOfItsOwn() throws Exception {
        runline.write("test/a.t", "RUN: opt --version | grep 'LLVM version 20.1.7'\n");
        Files.createDirectory(folder.resolve("bin"));
        assertThat(runline.run("check", "test/a.t").status()).isZero();
        assertThat(runline.run("check", "test/a.t", "--path", "bin").status()).isEqualTo(1);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\npath = ['../bin']\n");
        assertThat(runline.run("check", "test/a.t").status()).isEqualTo(1);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\npath = ['../bin']\nembedded = true\n");
        assertThat(runline.run("check", "test/a.t").status()).isZero();
        runline.write("bin/opt", "#!/bin/sh\necho mine\n");
        assertThat(runline.run("check", "test/a.t").status()).isEqualTo(1);
    }

    @Test
    void checkLoadsNoReportingLibraryAndNoLlvm() throws Exception {
        runline.write("test/a.t", "; RUN: opt -S < %s\n");
        runline.with("RUNLINE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt")
                .run("check", "-o", "r.json", "--xunit-xml-output=r.xml");
        assertThat(folder.resolve("classes.txt"))
                .content()
                .contains("XunitResults")
                .doesNotContain(
                        "freemarker",
                        "org.sqlite",
                        "io.javalin",
                        "org.bytedeco",
                        "commons.csv",
                        "commons.statistics",
                        "jakarta.mail");
    }

    /** The first call of a record's generated equals, hashCode or toString takes longer than a test. */
    @Test
    void aPlainCheckLoadsNothingForAffectedAndLinksNoRecordMethod() throws Exception {
        runline.write("test/a.t", "; RUN: opt -S < %s | FileCheck %s\n; CHECK: ModuleID\n");
        var run = runline.with("RUNLINE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt")
                .run("check", "test/a.t");
        assertThat(run.status()).isZero();
        assertThat(folder.resolve("classes.txt"))
                .content()
                .contains("filecheck.Checker")
                .doesNotContain("run.affected", "java.lang.runtime.ObjectMethods");
    }

    @Test
    void compareTakesAnUnaffectedTestForNeitherRemovedNorAdded() throws Exception {
        runline.write("test/gone.t", "RUN: true\n");
        runline.run("check", "--affected", "-o", "first.json");
        Files.delete(folder.resolve("test/gone.t"));
        assertThat(runline.run("check", "--affected", "-o", "second.json").out())
                .contains("Unaffected");
        assertThat(runline.run("compare", "first.json", "second.json").out())
                .contains("gone.t")
                .doesNotContain("a.t");
    }

    @Test
    void aTerminalGetsAProgressBarInPlaceOfThePasses() throws Exception {
        Runline.required("/usr/bin/script");
        String command = ShellQuoting.quote(Runline.LAUNCHER.toString()) + " check";
        String shown = runline.with("TERM", "xterm")
                .with("NO_COLOR", "")
                .other("script", "-qec", command, "/dev/null")
                .out();
        assertThat(shown).contains("% [", "\033[1;31mFAIL").doesNotContain("PASS");
        assertThat(runline.with("NO_COLOR", "1")
                        .other("script", "-qec", command, "/dev/null")
                        .out())
                .contains("FAIL: s")
                .doesNotContain("\033[1;");
    }
}
