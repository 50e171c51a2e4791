package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import java.time.Duration;

/** A run is one {@code RunStarted}, then each test's {@code TestStarted} and {@code TestFinished}, then {@code RunFinished}. */
public sealed interface Event {
    record RunStarted(Plan plan) implements Event {}

    record TestStarted(TestCase test) implements Event {}

    /**
     * A test has its result.
     *
     * @param start since the run started
     * @param worker which of the parallel workers ran it, from 1
     */
    record TestFinished(TestCase test, Result result, Duration start, Duration elapsed, int worker) implements Event {}

    record RunFinished(Summary summary) implements Event {}
}
