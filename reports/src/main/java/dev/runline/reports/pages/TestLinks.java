package dev.runline.reports.pages;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import java.util.HashMap;
import java.util.Map;

/** A test's name as a link to more about it. */
final class TestLinks {
    private final History history;
    private final StoredRun run;
    private final Map<TestName, Integer> failures = new HashMap<>();

    TestLinks(History history, Findings findings) {
        this.history = history;
        run = findings.stored();
        int place = 0;
        for (TestRecord test : SubResults.failures(findings.run().tests())) {
            int number = ++place;
            failures.put(test.name(), number);
            SubResults.parent(test).ifPresent(parent -> failures.putIfAbsent(parent, number));
        }
    }

    Entry trend(TestName test, String metric) {
        return name(test)
                .to(Addresses.trend(run.machineId(), history.testId(test).orElseThrow(), metric));
    }

    /** Plain text for a test that did not fail. */
    Entry transcript(TestName test) {
        return failures.containsKey(test)
                ? name(test).to(Addresses.run(run.id()) + "#failure-" + failures.get(test))
                : name(test);
    }

    /** To its own page if it failed or was measured. */
    Entry of(TestRecord test) {
        return Track.keepsAny(test) || test.verdict().isFailure() ? trend(test.name(), "") : name(test.name());
    }

    /** To its own page if it failed in any of those runs. */
    static Entry ifFailed(TestName test, Timeline timeline) {
        Track track = timeline.tracks().get(test);
        return track != null && track.failedAmong(timeline.runs().size())
                ? name(test).to(Addresses.trend(timeline.runs().get(0).machineId(), track.id(), ""))
                : name(test);
    }

    static Entry name(TestName test) {
        return Entry.text(test.toString());
    }
}
