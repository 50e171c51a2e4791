package dev.runline.reports.history;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the history holds of a reduced failure, apart from the text, which {@link Triage#text} loads.
 *
 * @param test the number of the test that failed
 * @param facts by names such as {@code stage}
 * @param complete false if it is the best that the time allowed
 */
public record ReducedTest(
        long run, long test, String suffix, Map<String, String> facts, List<String> notes, boolean complete) {
    /** In one line, and without the failure, which a report has told already. */
    public String account() {
        return Stream.of(
                        facts.entrySet().stream()
                                .filter(fact -> !fact.getKey().equals("failure"))
                                .map(fact -> fact.getKey() + ": " + fact.getValue()),
                        Stream.of("the best so far").filter(remark -> !complete),
                        notes.stream())
                .flatMap(parts -> parts)
                .collect(Collectors.joining("; "));
    }
}
