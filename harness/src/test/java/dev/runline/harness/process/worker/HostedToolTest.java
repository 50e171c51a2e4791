package dev.runline.harness.process.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.Suites;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostedToolTest {
    @TempDir
    Path root;

    private Suites suite(String more) throws IOException {
        assumeTrue(NativeParts.folder().isPresent(), "needs the native parts");
        return new Suites(root)
                .file(
                        "runline.toml",
                        "name = 's'\nsuffixes = ['.t']\n" + more
                                + "\n[hosted]\ntools = ['javac', 'absent']\nclasspath = ['"
                                + Path.of("target/test-classes").toAbsolutePath() + "']\nclasses.sample = '"
                                + SampleTool.class.getName() + "'\n");
    }

    @Test
    void aWorkerGivesTheBytesAndStatusOfTheExecutable() throws IOException {
        String test = """
                RUN: mkdir -p %t/one %t/two && echo 1 > %t/one/a && echo 2 > %t/two/a
                RUN: cd %t/one && sample where 'x y' && sample close
                RUN: cd %t/two && sample where && env MODE=m sample where
                RUN: seq 100000 | sample copy | sample copy | count 100000
                RUN: echo 'class A { int f() { return ""; } }' > A.java && not javac A.java
                RUN: sample other || sample exit || sample throw || sample fault
                """;
        Result hosted = suite("").test(test);
        assertThat(hosted.output())
                .contains(
                        "one/a 1 null [where, x y]",
                        "two/a 2 m",
                        "A.java:1: error: incompatible types",
                        "exit status 3",
                        "last words",
                        "exit status 7",
                        "IllegalStateException: a bug")
                .endsWith("crashed with signal 6 (Aborted)\n\n--\n")
                .isEqualTo(suite("").with(Overrides.Switch.PLAIN).test(test).output());
    }

    @Test
    void nothingOfOneCommandsStreamsReachesTheNext() throws IOException {
        Result result = suite("").test("""
                RUN: seq 100 > %t && sample peek < %t | count 1
                RUN: sample copy | count 0
                RUN: not sample peek < %t > /dev/full
                RUN: echo a | sample copy | count 1
                RUN: sample close
                RUN: echo a | sample copy | count 1
                """);
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @ParameterizedTest
    @CsvSource({"other,1", "close,1", "static,1", "hook,2", "property,2", "exit,2", "throw,2", "leak,2", "fault,2"})
    void aFailureKeepsTheWorkerAndAnErrorCostsIt(String action, int workers) throws IOException {
        Result result = suite("")
                .test("RUN: sample pid > %t\nRUN: sample " + action
                        + " >/dev/null || true\nRUN: sample pid >> %t\nRUN: sort -u %t | count " + workers);
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aHangCostsOneTestAndNotCannotPassByABugOrAMissingTool() throws IOException {
        Suites suite = suite("")
                .file("a/runline.toml", "timeout = 1")
                .file("a/hang.t", "RUN: sample hang\n")
                .file("b/after.t", "RUN: sample pid\n")
                .file("bug.t", "RUN: not sample throw\n")
                .file("missing.t", "RUN: not absent\n")
                .file("underbash.t", "RUN: for i in 1; do not absent; done\n");
        assertThat(suite.surprises(Map.of(
                        "a/hang.t",
                        "TIMEOUT",
                        "b/after.t",
                        "PASS",
                        "bug.t",
                        "FAIL",
                        "missing.t",
                        "UNRESOLVED",
                        "underbash.t",
                        "FAIL")))
                .isEmpty();
        assertThat(suite.run("missing.t").get("missing.t").output())
                .contains("no Tool, ToolProvider or class named 'absent'");
    }

    @Test
    void aJvmThatCannotStartIsNoFailureOfTheTool() throws IOException {
        Suites suite = suite("")
                .file(
                        "runline.toml",
                        "name = 's'\nsuffixes = ['.t']\n[hosted]\ntools = ['javac']\njvm = ['-Xnonsense']\n");
        assertThatThrownBy(() -> suite.test("RUN: not javac\n"))
                .hasMessageContainingAll("runline.toml:5:1: Java does not start", "-Xnonsense");
    }

    @Test
    void aToolsChildMayStillWriteToThePipeAndItsThreadsExceptionIsACrash() throws IOException {
        Result result = suite("").test("RUN: sample child | grep late\nRUN: not --crash sample thread\n");
        assertThat(result.verdict()).as(result.output()).isEqualTo(Verdict.PASS);
    }

    @Test
    void nothingOfOneCommandsStateReachesTheNextAndHooksRun() throws IOException {
        String test = """
        RUN: mkdir -p %t/a %t/b && ln -s a %t/link && cd %t/link && touch a ../b/a
        RUN: sample state > %t/first && sample where | grep 'tmp/a/a '
        RUN: ln -sfn b %t/link && cd %t/link && sample where | grep 'tmp/b/a '
        RUN: sample hook | grep 'from the hook'
                RUN: sample open %t/script && chmod +x %t/script && %t/script
        RUN: sample temporary %t/gone && not test -e %t/gone
        """
                + Stream.of("static", "property", "locale", "zone", "interrupt", "local")
                        .map(change -> "RUN: sample " + change + " && sample state | cmp - %t/first\n")
                        .collect(Collectors.joining());
        Result hosted = suite("").test(test);
        assertThat(hosted.verdict()).as(hosted.output()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aSuiteCanVouchForItsToolsAndKeepTheirClasses() throws IOException {
        Suites suite = suite("");
        Files.writeString(suite.source().resolve("runline.toml"), "stateless = true\n", StandardOpenOption.APPEND);
        assertThat(suite.test("RUN: sample static && sample state | grep ^1\n").verdict())
                .isEqualTo(Verdict.PASS);
    }

    @Test
    void javacHasTheClassPathOfTheRealOne() throws IOException {
        String start =
                "RUN: mkdir -p %t/a %t/lib && cd %t && echo 'class U { L x; }' > U.java && echo 'class L {}' > a/L.java\n";
        Suites suite = suite("")
                .file("folder.t", start + "RUN: not javac U.java && mv a/L.java . && javac U.java\n")
                .file("variable.t", start + "RUN: env CLASSPATH=a javac U.java && not javac -d lib U.java\n")
                .file(
                        "wildcard.t",
                        start
                                + "RUN: javac a/L.java && jar cf lib/l.jar -C a L.class && javac -J-Xss4m -cp 'lib/*' U.java\n")
                .file(
                        "ours.t",
                        start + "RUN: echo 'class U { dev.runline.harness.tool.Tool x; }' > U.java && javac U.java\n");
        assertThat(suite.surprises(
                        Map.of("folder.t", "PASS", "variable.t", "PASS", "wildcard.t", "PASS", "ours.t", "FAIL")))
                .isEmpty();
    }
}
