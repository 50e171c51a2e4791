package dev.runline.reports.results;

import dev.runline.harness.support.result.TestName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tests and their sub-results in one list, where a test fails because a sub-result does. */
public final class SubResults {
    private SubResults() {}

    /** The test of a sub-result; empty for a test. */
    public static Optional<TestName> parent(TestRecord test) {
        return Optional.ofNullable(test.metrics().labels().get(TestRecord.PART_OF))
                .map(path -> new TestName(test.name().suite(), path));
    }

    /** The tests that have a sub-result among these. */
    public static Set<TestName> parents(Stream<TestRecord> tests) {
        return tests.flatMap(test -> parent(test).stream()).collect(Collectors.toSet());
    }

    /** Each outcome once: sub-results stand for their test, unless it failed and none of them did. */
    public static List<TestRecord> counted(List<TestRecord> tests) {
        Set<TestName> parents = parents(tests.stream());
        Set<TestName> explained =
                parents(tests.stream().filter(test -> test.verdict().isFailure()));
        return tests.stream()
                .filter(test -> !(test.verdict().isFailure() ? explained : parents).contains(test.name()))
                .toList();
    }

    public static List<TestRecord> failures(List<TestRecord> tests) {
        return counted(tests).stream()
                .filter(test -> test.verdict().isFailure())
                .toList();
    }
}
