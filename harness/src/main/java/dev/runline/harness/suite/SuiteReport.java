package dev.runline.harness.suite;

import dev.runline.harness.support.result.Result;
import java.io.IOException;

/** Takes the results of one kind's tests, and writes them out at the run's end. */
public interface SuiteReport {
    void add(TestCase test, Result result);

    /** Before {@link #write}, if the run ended before its tests did. */
    default void cutShort() {}

    void write() throws IOException;
}
