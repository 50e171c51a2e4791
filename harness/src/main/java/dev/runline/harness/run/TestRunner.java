package dev.runline.harness.run;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import java.io.IOException;

/** Gives each test of a local run its result. */
public interface TestRunner {
    TestRunner PLAIN = new TestRunner() {};

    /** Called once the run has its suites' output folders to itself. It may change the order. */
    default Plan start(Plan plan) {
        return plan;
    }

    /** Called on many threads at once. */
    default Result run(TestCase test, Execution execution) throws IOException {
        return test.run(execution);
    }

    /** Called after the last event, while the folders are still the run's. */
    default void finish() {}
}
