package dev.runline.harness.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.Suites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class RunlineTestsTest {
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

    @Test
    void findingNothingFailsTheFactory() throws IOException {
        Path empty = Suites.toml(root, "").source();
        assertThatThrownBy(() -> RunlineTests.in(empty)).hasMessageContaining("contains no tests");
    }
}
