package dev.runline.cli;

import dev.runline.harness.junit.RunlineTests;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Each file of the project's own {@code test/}, on the embedded compiler. */
@Execution(ExecutionMode.CONCURRENT)
class RegressionSuiteTest {
    private static Stream<DynamicNode> tests = Stream.empty();

    /** JUnit would close a stream as soon as it has started the last test, and not when all have ended. */
    @TestFactory
    List<DynamicNode> test() {
        tests = RunlineTests.in("../test");
        return tests.toList();
    }

    @AfterAll
    static void endTheHelperProcesses() {
        tests.close();
    }
}
