package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.result.TestName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Which of the tests that were found are run, and in what order. Patterns are searched in a test's full name.
 *
 * @param allowEmpty whether it is only worth a warning if the patterns leave nothing
 */
public record Selection(
        Optional<PythonRegex> include,
        Optional<PythonRegex> exclude,
        boolean onlyFailed,
        Order order,
        int maxTests,
        boolean allowEmpty) {
    public enum Order {
        LEXICAL,
        RANDOM,
        /** Those that failed last time, then the slowest. */
        SMART
    }

    private record Entry(TestCase test, TestName name, double lastTime) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            int byTime = (lastTime < 0) != (other.lastTime < 0)
                    ? Double.compare(lastTime, other.lastTime)
                    : Double.compare(Math.abs(other.lastTime), Math.abs(lastTime));
            return byTime != 0 ? byTime : name.compareTo(other.name);
        }
    }

    List<TestCase> filter(List<TestCase> tests, TestTimes times) {
        var matched = new ArrayList<TestCase>(tests.size());
        for (TestCase test : tests) {
            if ((include.isEmpty() || include.get().search(test.name().toString()))
                    && (exclude.isEmpty() || !exclude.get().search(test.name().toString()))
                    && (!onlyFailed || times.failed(test))) {
                matched.add(test);
            }
        }
        return matched;
    }

    List<TestCase> sort(List<TestCase> tests, TestTimes times) {
        var entries = new ArrayList<Entry>(tests.size());
        for (TestCase test : tests) {
            double lastTime =
                    order != Order.SMART ? 0 : times.failed(test) ? -times.seconds(test) : times.seconds(test);
            entries.add(new Entry(test, test.name(), lastTime));
        }
        if (order == Order.RANDOM) {
            Collections.shuffle(entries);
        } else {
            Collections.sort(entries);
        }
        var sorted = new ArrayList<TestCase>(entries.size());
        for (Entry entry : entries.subList(0, Math.min(maxTests, entries.size()))) {
            sorted.add(entry.test);
        }
        return sorted;
    }
}
