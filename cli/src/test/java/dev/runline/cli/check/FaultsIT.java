package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that misbehave, and a runner that is killed. Each process to look for has a number of its own to sleep for. */
class FaultsIT {
    private static final AtomicInteger MARKS = new AtomicInteger(900_000 + new Random().nextInt(90_000));

    @TempDir
    Path folder;

    private final String sleep = "sleep " + MARKS.incrementAndGet();
    private Runline runline;

    @BeforeEach
    void writeSuite() throws IOException {
        runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 's'\nsuffixes = ['.t']\n");
    }

    private List<ProcessHandle> sleepers() {
        return ProcessHandle.allProcesses()
                .filter(process -> process.info().commandLine().orElse("").endsWith(sleep))
                .toList();
    }

    private static void await(String what, BooleanSupplier condition) throws InterruptedException {
        for (int tries = 0; !condition.getAsBoolean(); tries++) {
            assertThat(tries).as(what).isLessThan(1200);
            Thread.sleep(50);
        }
    }

    @Test
    void aBackgroundChildEndsWithItsTestButNotBefore() throws Exception {
        runline.write(
                "test/a.t",
                "RUN: sh -c '" + sleep + " & echo $! > %t; setsid " + sleep + " &'\nRUN: xargs kill -0 < %t\n");
        runline.write("test/b.t", "RUN: not pgrep -x -f '" + sleep + "'\n");
        assertThat(runline.run("check", "-v", "-j1", "--order=lexical").out()).contains("Passed: 2");
        assertThat(sleepers()).isEmpty();
    }

    @Test
    void aTimeOutKillsTheWholeTreeEvenIfItIgnoresSigterm() throws Exception {
        runline.write(
                "test/tree.t",
                "RUN: sh -c 'trap \"\" TERM; (setsid " + sleep + " &); echo so far; " + sleep + "' | cat\n");
        runline.write("test/builtin.t", "RUN: cat /dev/zero | count 1\n");
        runline.write("test/fifo.t", "RUN: mkfifo %t\nRUN: cat < %t\n");
        runline.write("test/hosted.t", "RUN: " + sleep + " | opt\n");
        var ran = runline.run("check", "-v", "--timeout", "1", "-j4", "-o", "r.json");
        assertThat(runline.verdicts("r.json").values()).containsExactly("TIMEOUT", "TIMEOUT", "TIMEOUT", "TIMEOUT");
        assertThat(ran.out()).contains("Reached timeout of 1 s", "still running");
        assertThat(ran.status()).isEqualTo(1);
        assertThat(sleepers()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM", "KILL"})
    void aSignalLeavesNoProcessAndKeepsTheResultsSoFar(String signal) throws Exception {
        runline.write("test/a.t", "; RUN: opt < %s | llc && opt < %s | llc\n");
        runline.write("test/b.t", "RUN: sh -c 'trap \"\" TERM INT; setsid " + sleep + " & " + sleep + "'\n");
        runline.write("test/c.t", "RUN: true\n");
        // A background job of a script starts with SIGINT ignored, and so may this test.
        Process runner = runline.builder(List.of(
                        "env",
                        "--default-signal",
                        Runline.LAUNCHER.toString(),
                        "check",
                        "-j1",
                        "--order=lexical",
                        "-o",
                        "r.json"))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        await("the test starts", () -> sleepers().size() >= 2);
        List<ProcessHandle> helpers = runner.descendants().toList();
        runline.other("kill", "-" + signal, Long.toString(runner.pid()));
        assertThat(runner.waitFor()).isGreaterThan(1);
        assertThat(helpers).hasSizeGreaterThan(5);
        await(
                "every process ends",
                () -> helpers.stream()
                        .noneMatch(process ->
                                process.isAlive() && process.info().command().isPresent()));
        if (!signal.equals("KILL")) {
            assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("a.t", "PASS"));
            assertThat(folder.resolve("log")).content().contains("interrupted", "Skipped: 2");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RUN: SLEEP",
                "RUN: not --crash SLEEP",
                "RUN: SLEEP; true",
                "XFAIL: *\nRUN: sh -c 'SLEEP; exit $?'"
            })
    void aSignalThatReachesTheTestBeforeTheRunnerGivesNoVerdict(String script) throws Exception {
        runline.write("test/a.t", script.replace("SLEEP", sleep) + "\n");
        Process runner = runline.builder(List.of(Runline.LAUNCHER.toString(), "check", "-o", "r.json"))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        await("the test starts", () -> !sleepers().isEmpty());
        runline.other("sh", "-c", "kill " + sleepers().get(0).pid() + "; sleep 0.05; kill " + runner.pid());
        assertThat(runner.waitFor()).isEqualTo(143);
        assertThat(runline.verdicts("r.json")).isEmpty();
    }

    @Test
    void hugeOutputKeepsItsHeadAndTailInLittleMemory() throws Exception {
        runline.write("test/a.t", "RUN: sh -c 'echo first; yes | head -c 200000000; echo last; exit 1'\n");
        runline.with("RUNLINE_JAVA_OPTS", "-Xmx64m").run("check", "-o", "r.json");
        TestRecord test = ResultFile.read(folder.resolve("r.json")).tests().get(0);
        assertThat(test.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(test.output())
                .contains("| first", "bytes left out", "| last")
                .hasSizeLessThan(1 << 20);
    }

    @ParameterizedTest
    @CsvSource({"LANG,C", "LC_ALL,POSIX", "LC_ALL,tr_TR.ISO-8859-9", "JAVA_TOOL_OPTIONS,-Duser.language=tr"})
    void theLocaleChangesNothingAndTestsStillSeeIt(String variable, String value) throws Exception {
        runline.write(
                "test/İşı é.t",
                "; RUN: opt -S %s -o %t && FileCheck --ignore-case %s < %t\n; REQUIRES: system-linux\n; CHECK: I32\n@i = global i32 0\n"
                        + "; RUN: printenv " + variable + " | grep -x -e " + value + "\n");
        var ran = runline.other(
                "env",
                "-i",
                "PATH=" + System.getenv("PATH"),
                "HOME=" + System.getenv("HOME"),
                variable + "=" + value,
                Runline.LAUNCHER.toString(),
                "check",
                "-v",
                "--order=LEXICAL",
                "-o",
                "r.json");
        assertThat(ran.out()).contains("PASS: s :: İşı é.t", "(100.00%)");
        assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("İşı é.t", "PASS"));
    }

    @Test
    void testsGetTheUsersLimitOnOpenFiles() throws Exception {
        runline.write("test/a.t", "RUN: sh -c 'ulimit -Sn' | grep -x 500\n");
        assertThat(runline.other("sh", "-c", "ulimit -Sn 500; exec \"$0\" check", Runline.LAUNCHER.toString())
                        .status())
                .isZero();
    }

    @Test
    void withoutTheNativePartsItWorksAndSaysWhatItLacks() throws Exception {
        runline.write("test/a.t", "; RUN: opt -S < %s | FileCheck %s\n; CHECK: @g\n@g = global i32 0\n");
        var ran = runline.with("RUNLINE_JAVA_OPTS", "-Drunline.native=none").run("check", "-v");
        assertThat(ran.err()).contains("running without the native parts", "no fork server");
        assertThat(ran.status()).as(ran.all()).isZero();
    }
}
