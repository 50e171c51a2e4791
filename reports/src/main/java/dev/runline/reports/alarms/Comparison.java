package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What differs between two runs.
 *
 * @param newlyFailing also the added tests that fail, and those that now fail by one more method
 * @param removed also those that ran and are now UNSUPPORTED, as {@code added} has those that went the other way
 * @param measured every metric that was judged, by test
 */
public record Comparison(
        List<Transition> newlyFailing,
        List<Transition> newlyPassing,
        List<Transition> added,
        List<Transition> removed,
        List<Change> measured) {
    public static final Comparison NONE = new Comparison(List.of(), List.of(), List.of(), List.of(), List.of());

    /** A test's verdict in each run, or "absent". */
    public record Transition(TestName test, String before, String after) {}

    /** {@code history} holds earlier runs, for their noise. */
    public static Comparison of(
            List<TestRecord> before, List<TestRecord> after, Timeline history, Sensitivity sensitivity) {
        var old = new TreeMap<TestName, TestRecord>();
        before.forEach(test -> old.put(test.name(), test));
        var failing = new ArrayList<Transition>();
        var passing = new ArrayList<Transition>();
        var added = new ArrayList<Transition>();
        var removed = new ArrayList<Transition>();
        var matches = new ArrayList<Match>();
        for (TestRecord test : after) {
            TestRecord was = old.remove(test.name());
            var transition = new Transition(test.name(), was == null ? "absent" : state(was), state(test));
            if (was == null || (!ran(was) && ran(test))) {
                added.add(transition);
            } else if (ran(was) && !ran(test)) {
                removed.add(transition);
            } else {
                matches.addAll(Match.of(was, test));
            }
            boolean failed = was != null && was.verdict().isFailure();
            if (test.verdict().isFailure() && (!failed || (was != null && failsMoreWays(was, test)))) {
                failing.add(transition);
            } else if (was != null
                    && (failed || was.verdict() == Verdict.XFAIL)
                    && (test.verdict() == Verdict.PASS || test.verdict() == Verdict.FLAKYPASS)) {
                passing.add(transition);
            }
        }
        old.values().forEach(test -> removed.add(new Transition(test.name(), state(test), "absent")));
        return new Comparison(
                failing, passing, added, removed, Significance.judge(Pair.of(matches, history), sensitivity));
    }

    /** With the {@link Paired} verdicts that these tests carry in place of what their samples say. */
    public Comparison withPaired(List<TestRecord> after) {
        var changes = new LinkedHashMap<List<?>, Change>();
        measured.forEach(change -> changes.put(List.of(change.test(), change.metric()), change));
        for (TestRecord test : after) {
            Paired.in(test)
                    .forEach((metric, paired) ->
                            changes.put(List.of(test.name(), metric), paired.change(test.name(), metric)));
        }
        return new Comparison(newlyFailing, newlyPassing, added, removed, List.copyOf(changes.values()));
    }

    /** Of two sides that were measured in turns, where the tests of {@code after} carry {@link Paired} verdicts. */
    public static Comparison inTurns(List<TestRecord> before, List<TestRecord> after, Sensitivity sensitivity) {
        return of(before, after, Timeline.EMPTY, sensitivity).withPaired(after);
    }

    /** Regressions first, and of each kind the largest first. */
    public List<Change> significant() {
        return measured.stream()
                .filter(Change::isSignificant)
                .sorted(Comparator.comparing(Change::judgement)
                        .thenComparing(change -> -Math.abs(Math.log(change.ratio()))))
                .toList();
    }

    public List<Change> with(Change.Judgement judgement) {
        return measured.stream()
                .filter(change -> change.judgement() == judgement)
                .toList();
    }

    public boolean hasRegression() {
        return !newlyFailing.isEmpty() || !with(Change.Judgement.REGRESSED).isEmpty();
    }

    /** Such as "2 newly failing, 1 regressed"; empty if nothing changed. */
    public String headline() {
        var counts = new LinkedHashMap<String, List<?>>();
        counts.put("newly failing", newlyFailing);
        counts.put("newly passing", newlyPassing);
        counts.put("regressed", with(Change.Judgement.REGRESSED));
        counts.put("improved", with(Change.Judgement.IMPROVED));
        counts.put("added", added);
        counts.put("removed", removed);
        return counts.entrySet().stream()
                .filter(count -> !count.getValue().isEmpty())
                .map(count -> count.getValue().size() + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }

    /** What was measured and raised no alarm, in sentences; empty if nothing was measured. */
    public String caveats() {
        int same = with(Change.Judgement.SAME_BINARY).size();
        int unknown = with(Change.Judgement.CANNOT_TELL).size();
        return (measured.isEmpty() ? "" : "Measurements compared: " + measured.size() + ".")
                + (same == 0 ? "" : " Of identical binaries, and so no change: " + same + ".")
                + (unknown == 0
                        ? ""
                        : " Cannot tell for " + unknown
                                + ": too few samples. Take 3 or more a side, or keep a history of "
                                + Pair.FEWEST_PAST_RUNS + " runs.");
    }

    private static boolean ran(TestRecord test) {
        return test.verdict() != Verdict.UNSUPPORTED;
    }

    private static boolean failsMoreWays(TestRecord was, TestRecord test) {
        return failedMethods(test).stream()
                .anyMatch(method -> "PASS".equals(was.metrics().labels().get(method + ".status")));
    }

    private static String state(TestRecord test) {
        List<String> methods = test.verdict().isFailure() ? failedMethods(test) : List.of();
        return test.code().name() + (methods.isEmpty() ? "" : " (" + String.join(", ", methods) + ")");
    }

    private static List<String> failedMethods(TestRecord test) {
        return test.metrics().labels().entrySet().stream()
                .filter(label -> label.getKey().endsWith(".status"))
                .filter(label -> Arrays.stream(Verdict.values())
                        .anyMatch(
                                verdict -> verdict.isFailure() && verdict.name().equals(label.getValue())))
                .map(label -> label.getKey().substring(0, label.getKey().lastIndexOf('.')))
                .sorted()
                .toList();
    }
}
