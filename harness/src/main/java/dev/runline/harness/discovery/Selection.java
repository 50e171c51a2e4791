package dev.runline.harness.discovery;

import dev.runline.harness.python.PythonRegex;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Which of the tests that were found are run, and in what order.
 *
 * @param maxTests zero for no limit
 */
public record Selection(Filter filter, Order order, Optional<Shard> shard, int maxTests) {
    public enum Order {
        LEXICAL,
        RANDOM,
        /** Those that failed last time, then the slowest. */
        SMART
    }

    /** Patterns are searched in a test's full name. */
    public record Filter(Optional<PythonRegex> include, Optional<PythonRegex> exclude, boolean onlyFailed) {
        boolean accepts(String name, double lastTime) {
            return (include.isEmpty() || include.get().search(name))
                    && (exclude.isEmpty() || !exclude.get().search(name))
                    && (!onlyFailed || lastTime < 0);
        }
    }

    /** Part {@code number}, from 1, of {@code count}. */
    public record Shard(int number, int count) {}

    /** {@code matched} is how many tests passed the filter, in all shards. */
    public record Chosen(List<TestCase> tests, List<TestName> excluded, int matched) {}

    private record Entry(TestCase test, TestName name, double lastTime) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            return name.compareTo(other.name);
        }
    }

    public Chosen choose(List<Discovery.Found> suites, TestTimes times) {
        var matched = new ArrayList<Entry>();
        var excluded = new ArrayList<TestName>();
        for (Discovery.Found suite : suites) {
            for (TestCase test : suite.tests()) {
                var entry = new Entry(test, test.name(), times.last(test));
                if (filter.accepts(entry.name.toString(), entry.lastTime)) {
                    matched.add(entry);
                } else {
                    excluded.add(entry.name);
                }
            }
        }
        // Shards are cut by name, which all machines agree on, and not by their own earlier times.
        Collections.sort(matched);
        var ours = new ArrayList<Entry>();
        for (int i = 0; i < matched.size(); i++) {
            if (shard.isEmpty() || i % shard.get().count() == shard.get().number() - 1) {
                ours.add(matched.get(i));
            } else {
                excluded.add(matched.get(i).name);
            }
        }
        sort(ours);
        var tests = new ArrayList<TestCase>(ours.size());
        for (Entry entry : ours) {
            if (maxTests == 0 || tests.size() < maxTests) {
                tests.add(entry.test);
            } else {
                excluded.add(entry.name);
            }
        }
        return new Chosen(tests, excluded, matched.size());
    }

    private void sort(List<Entry> entries) {
        if (order == Order.RANDOM) {
            Collections.shuffle(entries);
        } else if (order == Order.SMART) {
            entries.sort((a, b) -> (a.lastTime < 0) != (b.lastTime < 0)
                    ? Double.compare(a.lastTime, b.lastTime)
                    : Double.compare(Math.abs(b.lastTime), Math.abs(a.lastTime)));
        }
    }
}
