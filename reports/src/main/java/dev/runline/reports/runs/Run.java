package dev.runline.reports.runs;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What one machine found at one commit.
 *
 * @param commit empty if unknown
 * @param commits those since the machine's last run, newest first
 * @param tests sorted by name; entries with one name are pooled, and only failures keep their output
 */
public record Run(
        String machine,
        String commit,
        Instant start,
        Instant end,
        Map<String, String> facts,
        List<NightlyStep> steps,
        List<Commit> commits,
        List<TestRecord> tests) {

    /** The fact that holds the options with which a run could give other results than the last. */
    public static final String OPTIONS = "options";
    /** The fact that holds how many commits lead up to the run's. */
    public static final String COMMIT_COUNT = "commit_count";

    /** The fact that holds a reason to doubt the whole run, which its page and its mail put first. */
    public static final String WARNING = "warning";

    /** The fact that holds the nightly's command for the same build, to which {@code --only TEST} is added. */
    public static final String RERUN = "rerun";

    /** The fact that marks a run of an older commit than the machine's last, which no later run is compared with. */
    public static final String OLD_COMMIT = "old_commit";

    /** The fact that lists the steps that the nightly was told to leave out. */
    public static final String LEFT_OUT = "left_out";

    private static final int MAX_NAME = 4096;
    private static final int MAX_OUTPUT = 1 << 20;

    /** Throws {@link IllegalArgumentException} for a name that is missing or past the limit. */
    public Run {
        if (machine.isBlank()) {
            throw new IllegalArgumentException("the machine has no name");
        }
        machine = name(machine, "machine");
        commit = name(commit.strip(), "commit");
        facts = Collections.unmodifiableMap(new TreeMap<>(facts));
        tests = pooled(tests);
    }

    /** Several runs' samples as those of one. It has the name and the facts of the last, and the steps of all. */
    public static Run pool(List<Run> runs) {
        Run last = runs.get(runs.size() - 1);
        return new Run(
                last.machine,
                last.commit,
                last.start,
                last.end,
                last.facts,
                runs.stream().flatMap(run -> run.steps.stream()).toList(),
                last.commits,
                runs.stream().flatMap(run -> run.tests.stream()).toList());
    }

    public List<TestRecord> failures() {
        return SubResults.failures(tests);
    }

    public Map<Verdict, Integer> counts() {
        var counts = new EnumMap<Verdict, Integer>(Verdict.class);
        SubResults.counted(tests).forEach(test -> counts.merge(test.verdict(), 1, Integer::sum));
        return counts;
    }

    public Set<String> suites() {
        return tests.stream().map(test -> test.name().suite()).collect(Collectors.toCollection(TreeSet::new));
    }

    public Optional<NightlyStep> brokenStep() {
        return steps.stream().filter(NightlyStep::isBroken).findFirst();
    }

    public Optional<String> warning() {
        return Optional.ofNullable(facts.get(WARNING)).filter(text -> !text.isBlank());
    }

    /** Why the run is incomplete, such as "build failed". */
    public Optional<String> trouble() {
        return tests.isEmpty() && steps.isEmpty()
                ? Optional.of("there are no results")
                : brokenStep().map(NightlyStep::outcome);
    }

    /** The start and the end of a text that is longer than the limit. */
    public static String clip(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        int half = limit / 2 - 32;
        int head = text.offsetByCodePoints(0, text.codePointCount(0, half));
        int tail = text.length() - half;
        tail += Character.isLowSurrogate(text.charAt(tail)) ? 1 : 0;
        return text.substring(0, head) + "\n[" + (tail - head) + " characters left out]\n" + text.substring(tail);
    }

    private static String name(String text, String what) {
        if (text.length() > MAX_NAME) {
            throw new IllegalArgumentException(
                    "a " + what + "'s name is past the limit of " + MAX_NAME + " characters");
        }
        return text;
    }

    private static List<TestRecord> pooled(List<TestRecord> tests) {
        var byName = new TreeMap<TestName, List<TestRecord>>();
        for (TestRecord test : tests) {
            if (test.verdict().wasReached()) {
                name(test.name().toString(), "test");
                byName.computeIfAbsent(test.name(), key -> new ArrayList<>(1)).add(test);
            }
        }
        return byName.values().stream().map(Run::join).toList();
    }

    /** The worst verdict stands, since a wrong pass is the worse mistake. */
    private static TestRecord join(List<TestRecord> entries) {
        TestRecord worst = Collections.max(entries, Comparator.comparing(TestRecord::verdict));
        Metrics metrics = worst.metrics();
        if (entries.size() > 1) {
            var samples = new TreeMap<String, List<Double>>();
            var labelSets = new TreeMap<String, Set<String>>();
            for (TestRecord entry : entries) {
                entry.metrics()
                        .samples()
                        .forEach((metric, values) -> samples.computeIfAbsent(metric, key -> new ArrayList<>())
                                .addAll(values));
                entry.metrics()
                        .labels()
                        .forEach((label, value) -> labelSets
                                .computeIfAbsent(label, key -> new TreeSet<>())
                                .add(value));
            }
            var labels = new TreeMap<String, String>();
            labelSets.forEach((label, values) -> labels.put(label, String.join(",", values)));
            for (String own : List.of(TestRecord.CODE, TestRecord.REASON)) {
                labels.compute(own, (label, all) -> worst.metrics().labels().get(label));
            }
            metrics = new Metrics(samples, labels);
        }
        String output = worst.verdict().isFailure() ? clip(worst.output(), MAX_OUTPUT) : "";
        return new TestRecord(worst.name(), worst.verdict(), worst.elapsed(), output, metrics);
    }
}
