package dev.runline.harness.run;

import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;

/** The code of every test that was found. */
public record Summary(SortedMap<ResultCode, List<TestName>> tests, Duration elapsed, Ending ending) {
    public enum Ending {
        COMPLETE,
        MAX_FAILURES,
        MAX_TIME,
        INTERRUPTED
    }

    public List<TestName> with(Verdict verdict) {
        var names = new ArrayList<TestName>();
        for (var code : tests.entrySet()) {
            if (code.getKey().verdict() == verdict) {
                names.addAll(code.getValue());
            }
        }
        return names;
    }

    public int total() {
        int total = 0;
        for (List<TestName> names : tests.values()) {
            total += names.size();
        }
        return total;
    }

    public boolean hasFailures() {
        for (ResultCode code : tests.keySet()) {
            if (code.verdict().isFailure()) {
                return true;
            }
        }
        return false;
    }
}
