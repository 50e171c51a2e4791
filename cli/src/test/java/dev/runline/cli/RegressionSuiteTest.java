package dev.runline.cli;

import dev.runline.harness.junit.RunlineTests;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Each file of the project's own {@code test/}, on the embedded compiler. */
class RegressionSuiteTest {
    @TestFactory
    Stream<DynamicNode> test() {
        return RunlineTests.in("../test");
    }
}
