package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Decimals;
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

    /** {@code seconds} orders the whole run, and {@code secondsInStage} the tests of one stage. */
    private record Entry(
            TestCase test,
            TestName name,
            boolean failed,
            double seconds,
            int stage,
            double secondsInStage,
            int position)
            implements Comparable<Entry> {
        /** A test leaves its suite's own order only if it takes this many times as long as going back does. */
        private static final int RESTARTS = 2;

        private static final int REWINDS = 8;

        static Entry byName(TestCase test) {
            return new Entry(test, test.name(), false, 0, 0, 0, 0);
        }

        static Entry byTime(TestCase test, TestTimes times) {
            double seconds = times.seconds(test);
            if (test.sequence().isEmpty()) {
                return new Entry(test, test.name(), times.failed(test), seconds, 0, 0, 0);
            }
            TestCase.Sequence place = test.sequence().get();
            return new Entry(
                    test,
                    test.name(),
                    times.failed(test),
                    seconds > RESTARTS * Decimals.seconds(place.restart()) ? seconds : 0,
                    place.stage(),
                    seconds > REWINDS * Decimals.seconds(place.rewind()) ? seconds : 0,
                    place.position());
        }

        @Override
        public int compareTo(Entry other) {
            int order = Boolean.compare(other.failed, failed);
            order = order != 0 ? order : Double.compare(other.seconds, seconds);
            order = order != 0 ? order : name.suite().compareTo(other.name.suite());
            order = order != 0 ? order : Integer.compare(stage, other.stage);
            order = order != 0 ? order : Double.compare(other.secondsInStage, secondsInStage);
            order = order != 0 ? order : Integer.compare(position, other.position);
            return order != 0 ? order : name.compareTo(other.name);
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
            entries.add(order == Order.SMART ? Entry.byTime(test, times) : Entry.byName(test));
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
