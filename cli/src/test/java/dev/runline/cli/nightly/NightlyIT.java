package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.icegreen.greenmail.util.GreenMail;
import dev.runline.cli.Runline;
import dev.runline.harness.process.Environment;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.History;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import jakarta.mail.Multipart;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The nightly on a tiny project whose compiler is a shell script. */
@Execution(ExecutionMode.CONCURRENT)
class NightlyIT {
    private static final String SETTINGS = """
            [nightly]
            build = "mkdir bin; cp mycc.sh bin/mycc; echo $RUNLINE_BUILD_TYPE $RUNLINE_JOBS nice $(nice) token $RUNLINE_TOKEN."
            path = ["bin"]
            mail_to = ["nobody@localhost"]
            """;

    private Path folder;
    private Runline runline;

    @BeforeEach
    void makeRepository(@TempDir Path temporary) throws Exception {
        assumeTrue(new Environment(System.getenv()).which("git", temporary).isPresent(), "needs git");
        folder = temporary.resolve("a home");
        runline = new Runline(folder);
        runline.write("repo/runline.toml", SETTINGS);
        runline.write("repo/mycc.sh", "#!/bin/sh\necho one\n");
        runline.write("repo/test/runline.toml", "name = \"mycc\"\nsuffixes = [\".txt\"]\n");
        runline.write("repo/test/one.txt", "RUN: mycc | FileCheck %s\nCHECK: one\n");
        git("init", "-q", "-b", "main");
        commit("Start");
    }

    private void git(String... arguments) throws Exception {
        Stream<String> start =
                Stream.of("git", "-C", "repo", "-c", "user.name=Test Author", "-c", "user.email=test@localhost");
        assertThat(runline.other(Stream.concat(start, Stream.of(arguments)).toArray(String[]::new))
                        .status())
                .isZero();
    }

    private void commit(String subject) throws Exception {
        git("add", "-A");
        git("commit", "-q", "-m", subject);
    }

    private List<Run> runs(String machine) {
        try (History history = History.open(folder.resolve("runline-out/history.db"))) {
            return history.runs(machine).stream().map(history::load).toList();
        }
    }

    private static void assertStatus(Runline.Ran ran, int status) {
        assertThat(ran.status()).as(ran.all()).isEqualTo(status);
    }

    @Test
    void tellsTheMorningWhatBrokeAndWithWhichCommits() throws Exception {
        git("tag", "v1");
        runline.write("repo/mycc.sh", "#!/bin/sh\necho two\n");
        runline.write("repo/test/two.txt", "RUN: mycc | grep two\n");
        commit("Say <two>");
        String path = Path.of(System.getProperty("java.home"), "bin") + ":/usr/bin:/bin";
        Runline.Ran first = runline.other(
                "env",
                "-i",
                "PATH=" + path,
                "BUILDDIR=build",
                "WEBDIR=web",
                "RUNLINE_TOKEN=secret",
                "RUNLINE_CACHE=" + Cache.root(),
                Runline.LAUNCHER.toString(),
                "nightly",
                "-nickname",
                "box",
                "-release",
                "-verbose",
                "-noexternals",
                "-parallel",
                "3",
                "--tag",
                "v1",
                "-nice",
                "repo");
        assertStatus(first, 0);
        assertThat(first.err().lines()).singleElement().asString().contains("has mail_to, which only an option");
        assertThat(first.out())
                .containsPattern("Release 3 nice 1\\d token \\.")
                .contains("Report: web/index.html")
                .doesNotContain("Mailed");
        assertThat(folder.resolve("build")).isEmptyDirectory();
        assertThat(folder.resolve("web/tests.csv")).content().contains("mycc :: one.txt,PASS");

        var mail = new GreenMail(MailIT.onAFreePort("smtp"));
        mail.start();
        try {
            assertStatus(
                    runline.run(
                            "nightly",
                            "repo",
                            "--nickname",
                            "box",
                            "--no-reduce",
                            "--mail-to",
                            "dev@localhost",
                            "--smtp",
                            "127.0.0.1:" + mail.getSmtp().getPort()),
                    1);
            assertThat(mail.getReceivedMessages()).hasSize(1);
            assertThat(mail.getReceivedMessages()[0].getSubject()).endsWith(": 1 newly failing, 1 added");
            var parts = (Multipart) mail.getReceivedMessages()[0].getContent();
            assertThat((String) parts.getBodyPart(0).getContent())
                    .startsWith("First bad commit")
                    .contains("status 1: test/one.txt:2:8: error: CHECK: expected string", "To repeat: runline nightly")
                    .containsSubsequence("one.txt", "Added", "two.txt", "Test Author", "Say <two>");
            assertThat((String) parts.getBodyPart(1).getContent())
                    .containsSubsequence("Newly failing", "one.txt", "Say &lt;two&gt;");
        } finally {
            mail.stop();
        }
        assertThat(folder.resolve("runline-out/index.html")).content().contains("expected string not found");
    }

    @Test
    void recordsAFailedCheckoutAFailedBuildAndBrokenSettings() throws Exception {
        assertStatus(runline.run("nightly", "-nickname", "box", "--branch", "absent", "repo"), 2);
        assertStatus(
                runline.run(
                        "nightly", "-nickname", "box", "--build", "echo no compiler; false; echo unreached", "repo"),
                1);
        assertThat(folder.resolve("runline-out/index.html"))
                .content()
                .contains("build failed", "\nno compiler\nExit status 1");
        runline.write("repo/runline.toml", "[nightly]\nbiuld = \"make\"\n");
        commit("Slip");
        Runline.Ran slip = runline.run("nightly", "-nickname", "box", "repo");
        assertStatus(slip, 2);
        assertThat(slip.out()).contains("runline.toml:2:1: unknown key 'biuld'; did you mean 'build'?", "Slip");
        assertThat(runs("box"))
                .extracting(run -> run.brokenStep().orElseThrow().outcome())
                .containsExactly("checkout failed", "build failed", "settings failed");
    }

    @Test
    void aTimeLimitEndsAllThatAStepStarted() throws Exception {
        String build = "(sleep 600 & echo $! >\"$PIDS\"); setsid sleep 600 & echo $! >>\"$PIDS\"; sleep 600";
        Path pids = runline.write("pids", "");
        // A busy machine may reach the limit before the step has started its processes, which would show nothing.
        for (int limit = 1; limit < 200 && Files.readAllLines(pids).size() < 2; limit *= 5) {
            assertStatus(
                    runline.with("PIDS", pids.toString())
                            .run(
                                    "nightly",
                                    "-nickname",
                                    "box",
                                    "--build",
                                    build,
                                    "--step-timeout",
                                    "build=" + limit,
                                    "repo"),
                    1);
        }
        assertThat(runs("box"))
                .extracting(run -> run.brokenStep().orElseThrow().outcome())
                .containsOnly("build timed out");
        // A zombie that nobody reaps has no command line.
        assertThat(Files.readAllLines(pids))
                .hasSize(2)
                .allSatisfy(pid -> assertThat(ProcessHandle.of(Long.parseLong(pid))
                                .flatMap(process -> process.info().command()))
                        .isEmpty());
    }

    @Test
    void refusesASecondInstanceUntilTheFirstHasCrashed() throws Exception {
        Path started = folder.resolve("started");
        Process first = runline.with("STARTED", started.toString())
                .builder(List.of(
                        Runline.LAUNCHER.toString(),
                        "nightly",
                        "--build",
                        "touch \"$STARTED\"; exec sleep 600",
                        "repo"))
                .start();
        var orphans = new ArrayList<ProcessHandle>();
        try {
            while (!Files.exists(started) && first.isAlive()) {
                Thread.sleep(20);
            }
            orphans.addAll(first.descendants().toList());
            Runline.Ran second = runline.run("nightly", "repo");
            assertStatus(second, 2);
            assertThat(second.err()).contains("already running (process " + first.pid() + ")");
            assertThat(folder.resolve("runline-out/runline-checkout/tree/mycc.sh"))
                    .exists();
            first.destroyForcibly().waitFor();
            assertStatus(runline.run("nightly", "repo"), 0);
        } finally {
            first.destroyForcibly();
            orphans.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Test
    void deletesOnlyWhatItMade() throws Exception {
        Path foreign = runline.write("theirs/runline-checkout/tree/notes", "mine");
        assertThat(runline.run("nightly", "repo", "theirs").err()).contains("runline did not make this");
        assertThat(foreign).hasContent("mine");
        Path neighbour = runline.write("build/notes", "mine");
        assertStatus(runline.run("nightly", "-noremove", "-nodejagnu", "-notest", "repo", "build"), 0);
        assertStatus(runline.run("nightly", "-nocheckout", "-nobuild", "--build-dir", "build"), 0);
        assertThat(folder.resolve("build/runline-checkout/tree/bin/mycc")).exists();
        assertThat(neighbour).hasContent("mine");
    }

    @Test
    void runsProgramsAndBenchmarksWithoutGitAndKeepsAnUndeliveredRun() throws Exception {
        runline.write("test-suite/runline.toml", "name = \"programs\"\n");
        runline.write(
                "test-suite/SingleSource/hello.c",
                "#include <stdio.h>\nint main(void) { puts(\"hello\"); return 0; }\n");
        runline.write(
                "jmh.json",
                "[{\"benchmark\": \"B.b\", \"mode\": \"avgt\", \"primaryMetric\": {\"score\": 2, \"scoreUnit\": \"s/op\"}}]");
        runline.write(
                "runline.toml",
                "[nightly]\nnickname = \"box\"\nsamples = 2\njmh_command = 'cp jmh.json \"$RUNLINE_JMH_RESULTS\"'\n");
        // Bound and not listening, the port refuses at once and stays ours.
        try (var closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            Runline.Ran ran = runline.run(
                    "nightly",
                    "--jmh",
                    "-disable-jit",
                    "-enable-llcbeta",
                    "-submit-server",
                    "127.0.0.1:" + closed.getLocalPort(),
                    "-submit-script",
                    "/accept");
            assertStatus(ran, 2);
            assertThat(ran.err()).startsWith("runline: error: submit: ").contains("/accept: cannot connect");
        }
        assertThat(folder.resolve("runline-out/outbox")).isDirectoryRecursivelyContaining("glob:**.json");
        List<TestRecord> tests = runs("box").get(0).tests();
        assertThat(tests).extracting(TestRecord::verdict).containsExactly(Verdict.PASS, Verdict.PASS);
        assertThat(tests.get(1).metrics().samples())
                .containsKey("llc-beta.exec_time")
                .doesNotContainKey("jit.exec_time");
        assertThat(tests.get(1).metrics().samples().get("llc.exec_time")).hasSize(2);
        assertThat(folder.resolve("runline-out/programs.csv")).content().contains("llc / native", "hello");
    }

    @Test
    void aNightWithNothingToTestIsTrouble() throws Exception {
        Runline.Ran ran = runline.run("nightly");
        assertStatus(ran, 2);
        assertThat(ran.err()).contains("nothing to test");
    }

    @Test
    void aNightThatOnlyPretendsToRunIsTrouble() throws Exception {
        Runline.Ran ran = runline.with("LIT_OPTS", "--no-execute").run("nightly", "repo");
        assertStatus(ran, 2);
        assertThat(ran.all()).contains("--no-execute would record");
    }

    @Test
    void aNightOnWhichNoTestRanIsTrouble() throws Exception {
        Files.delete(folder.resolve("repo/runline.toml"));
        runline.write("repo/test/one.txt", "REQUIRES: absent\nRUN: true\n");
        commit("Need more");
        Runline.Ran ran = runline.run("nightly", "repo");
        assertStatus(ran, 2);
        assertThat(ran.out()).contains("build left out", "Every test is UNSUPPORTED");
    }

    @Test
    void niceAlsoHoldsAgainstOtherSessions() throws Exception {
        assumeTrue(Files.exists(Path.of("/proc/self/autogroup")), "this machine has no autogroups");
        String isNice = "grep -q 'nice 19' /proc/self/autogroup";
        runline.write("test/runline.toml", "name = 's'\nembedded = false\n");
        runline.write("test/a.test", "RUN: " + isNice + "\n");
        assertStatus(runline.run("nightly", "--nice=19", "--build", isNice), 0);
    }

    @Test
    void aNightThatRanOutOfTimeIsTrouble() throws Exception {
        runline.write("repo/test/two.txt", "RUN: sleep 600\n");
        commit("Dawdle");
        Runline.Ran ran = runline.run("nightly", "--check-arg=--max-time=1", "repo");
        assertStatus(ran, 2);
        assertThat(ran.out()).contains("check failed");
    }
}
