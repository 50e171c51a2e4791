package dev.runline.harness.suite;

import java.util.List;
import java.util.Optional;

/** A suite with the tests that were found in it. */
public record FoundSuite(Suite suite, List<TestCase> tests, Optional<SuiteReport> report) {
    public FoundSuite(Suite suite, List<TestCase> tests) {
        this(suite, tests, Optional.empty());
    }
}
