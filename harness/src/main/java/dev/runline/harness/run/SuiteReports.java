package dev.runline.harness.run;

import dev.runline.harness.suite.FoundSuite;
import dev.runline.harness.suite.SuiteReport;
import dev.runline.harness.suite.TestCase;
import java.io.IOException;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;

/** Hands each result to the report of its kind of suite, where that has one. */
public final class SuiteReports implements Listener {
    private final IdentityHashMap<TestCase, SuiteReport> reports = new IdentityHashMap<>();

    public SuiteReports(List<FoundSuite> suites) {
        for (FoundSuite found : suites) {
            for (TestCase test : found.report().isPresent() ? found.tests() : List.<TestCase>of()) {
                reports.put(test, found.report().get());
            }
        }
    }

    @Override
    public void on(Event event) throws IOException {
        if (event instanceof Event.TestFinished finished
                && finished.result().verdict().wasReached()
                && reports.containsKey(finished.test())) {
            reports.get(finished.test()).add(finished.test(), finished.result());
        } else if (event instanceof Event.RunFinished finished) {
            for (SuiteReport report : new HashSet<>(reports.values())) {
                if (finished.summary().ending() != Summary.Ending.COMPLETE) {
                    report.cutShort();
                }
                report.write();
            }
        }
    }
}
