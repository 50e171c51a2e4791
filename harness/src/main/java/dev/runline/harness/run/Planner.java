package dev.runline.harness.run;

import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Makes a plan from what discovery found. */
public final class Planner {
    private final List<TestCase> all = new ArrayList<>();
    private final Selection selection;
    private final Diagnostics diagnostics;
    private final TestTimes times;

    public Planner(List<FoundSuite> suites, Selection selection, Diagnostics diagnostics) {
        this.selection = selection;
        this.diagnostics = diagnostics;
        this.times = new TestTimes(suites, diagnostics);
        for (FoundSuite found : suites) {
            all.addAll(found.tests());
        }
    }

    public List<TestCase> all() {
        return all;
    }

    public TestTimes times() {
        return times;
    }

    /** The tests that pass the selection's filters. */
    public List<TestCase> matching() {
        List<TestCase> tests = selection.filter(all, times);
        if (tests.isEmpty()) {
            String problem = "filter did not match any tests (of " + all.size() + " discovered)";
            if (!selection.allowEmpty()) {
                throw new BadInputException(problem + ". Use '--allow-empty-runs' to suppress this error.");
            }
            diagnostics.warning(problem);
        }
        return tests;
    }

    /** These tests in the selection's order and up to its limit, with all others excluded. */
    public Plan plan(List<TestCase> chosen, int jobs, int maxFailures, Duration maxTime) {
        List<TestCase> tests = selection.sort(chosen, times);
        var excluded = new ArrayList<TestName>();
        if (tests.size() < all.size()) {
            Set<TestCase> planned = Collections.newSetFromMap(new IdentityHashMap<>());
            planned.addAll(tests);
            for (TestCase test : all) {
                if (!planned.contains(test)) {
                    excluded.add(test.name());
                }
            }
        }
        return new Plan(tests, excluded, jobs, maxFailures, maxTime);
    }
}
