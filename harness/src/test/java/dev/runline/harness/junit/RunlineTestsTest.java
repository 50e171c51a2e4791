package dev.runline.harness.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.runline.harness.Suites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class RunlineTestsTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path root;

    private static void collect(DynamicNode node, String path, Map<String, DynamicTest> tests) {
        if (node instanceof DynamicContainer container) {
            container.getChildren().forEach(child -> collect(child, path + node.getDisplayName() + "/", tests));
        } else {
            tests.put(path + node.getDisplayName(), (DynamicTest) node);
        }
    }

    @Test
    void aSuiteBecomesATreeOfLinkedTestsWithJunitsOutcomes() throws Throwable {
        Suites suite = Suites.toml(root, "")
                .file("pass.t", "RUN: true\n")
                .file("d/e/fail.t", "RUN: sh -c 'echo why; false'\n")
                .file("d/xfail.t", "RUN: false\nXFAIL: *\n")
                .file("d/xpass.t", "RUN: true\nXFAIL: *\n")
                .file("d/skip.t", "RUN: false\nREQUIRES: absent\n");
        var tests = new TreeMap<String, DynamicTest>();
        try (Stream<DynamicNode> nodes = RunlineTests.in(suite.source())) {
            nodes.forEach(node -> collect(node, "", tests));
            assertThat(tests).containsOnlyKeys("s/pass.t", "s/d/e/fail.t", "s/d/xfail.t", "s/d/xpass.t", "s/d/skip.t");
            assertThat(tests.get("s/pass.t").getTestSourceUri())
                    .contains(suite.source().resolve("pass.t").toUri());
            tests.get("s/pass.t").getExecutable().execute();
            tests.get("s/d/xfail.t").getExecutable().execute();
            assertThatThrownBy(tests.get("s/d/e/fail.t").getExecutable()::execute)
                    .isInstanceOf(AssertionFailedError.class)
                    .hasMessageContaining("| why");
            assertThatThrownBy(tests.get("s/d/xpass.t").getExecutable()::execute)
                    .isInstanceOf(AssertionFailedError.class)
                    .hasMessageStartingWith("XPASS");
            assertThatThrownBy(tests.get("s/d/skip.t").getExecutable()::execute)
                    .isInstanceOf(TestAbortedException.class)
                    .hasMessageContaining("absent");
        }
    }

    @Test
    void twoFactoriesOfOneSuiteShareNoScratchFile() throws Throwable {
        Suites suite = Suites.toml(root, "").file("a.t", "RUN: echo %t >> %S/seen\n");
        for (int factory = 0; factory < 2; factory++) {
            var tests = new TreeMap<String, DynamicTest>();
            try (Stream<DynamicNode> nodes = RunlineTests.in(suite.source())) {
                nodes.forEach(node -> collect(node, "", tests));
                tests.get("s/a.t").getExecutable().execute();
            }
        }
        assertThat(Files.readAllLines(suite.source().resolve("seen")))
                .hasSize(2)
                .doesNotHaveDuplicates();
    }

    /** Each test notes its scratch file and the server that started it. */
    private Suites noting() throws IOException {
        String note = "RUN: touch %t\nRUN: echo %t > %s.scratch\nRUN: sh -c 'echo $PPID' > %s.server\n";
        return Suites.toml(root, "").file("a.t", note).file("b.t", note);
    }

    private static Path scratchOf(Suites suite, String test) throws IOException {
        return Path.of(
                Files.readString(suite.source().resolve(test + ".scratch")).strip());
    }

    private static void awaitServerOf(Suites suite, String test) throws IOException {
        long server = Long.parseLong(
                Files.readString(suite.source().resolve(test + ".server")).strip());
        ProcessHandle.of(server)
                .filter(process -> !process.equals(ProcessHandle.current()))
                .ifPresent(process -> assertThat(process.onExit()).succeedsWithin(PATIENCE));
    }

    @Test
    void testsRunAfterTheStreamIsClosedAndTheLastCleansUp() throws Throwable {
        Suites suite = noting();
        var tests = new TreeMap<String, DynamicTest>();
        try (Stream<DynamicNode> nodes = RunlineTests.in(suite.source())) {
            nodes.forEach(node -> collect(node, "", tests));
        }
        tests.get("s/a.t").getExecutable().execute();
        tests.get("s/b.t").getExecutable().execute();
        assertThat(scratchOf(suite, "b.t")).doesNotExist();
        awaitServerOf(suite, "b.t");
    }

    @Test
    void nothingWaitsForATestThatIsFilteredOut() throws Throwable {
        Suites suite = noting();
        var tests = new TreeMap<String, DynamicTest>();
        try (Stream<DynamicNode> nodes = RunlineTests.in(suite.source())) {
            nodes.forEach(node -> collect(node, "", tests));
            tests.get("s/a.t").getExecutable().execute();
            assertThat(scratchOf(suite, "a.t")).exists();
        }
        assertThat(scratchOf(suite, "a.t")).doesNotExist();
        awaitServerOf(suite, "a.t");

        // As in parallel, where the stream is closed first.
        tests.get("s/a.t").getExecutable().execute();
        Path scratch = scratchOf(suite, "a.t");
        assertTimeoutPreemptively(PATIENCE, () -> {
            while (Files.exists(scratch)) {
                Thread.sleep(20);
            }
        });
        awaitServerOf(suite, "a.t");
    }

    @Test
    void closingTheStreamSparesATestThatIsRunning() throws Exception {
        Suites suite = Suites.toml(root, "")
                .file(
                        "a.t",
                        "RUN: touch %t %S/began\nRUN: sh -c 'until test -e %S/go; do sleep 0.01; done'\nRUN: cat %t\n");
        var tests = new TreeMap<String, DynamicTest>();
        CompletableFuture<Void> test;
        try (Stream<DynamicNode> nodes = RunlineTests.in(suite.source())) {
            nodes.forEach(node -> collect(node, "", tests));
            test = CompletableFuture.runAsync(
                    () -> assertDoesNotThrow(tests.get("s/a.t").getExecutable()));
            while (!Files.exists(suite.source().resolve("began")) && !test.isDone()) {
                Thread.sleep(10);
            }
        }
        suite.file("go", "");
        assertThat(test).succeedsWithin(PATIENCE);
    }

    @Test
    void findingNothingFailsTheFactory() throws IOException {
        Path empty = Suites.toml(root, "").source();
        assertThatThrownBy(() -> RunlineTests.in(empty)).hasMessageContaining("contains no tests");
    }
}
