package dev.runline.cli;

import dev.runline.harness.junit.RunlineTests;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Each file of the project's own {@code test/}, on the embedded compiler. */
@Execution(ExecutionMode.CONCURRENT)
class RegressionSuiteTest {
    @TestFactory
    Stream<DynamicNode> test() {
        return RunlineTests.in("../test");
    }
}
