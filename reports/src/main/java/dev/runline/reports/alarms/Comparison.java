package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.TestRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
        List<Change> measured,
        List<SharedShift> shifts,
        List<GeometricMean> means) {
    public static final Comparison NONE =
            new Comparison(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

    /** A test's verdict in each run, or "absent". */
    public record Transition(TestName test, String before, String after) {}

    /** Of two separate runs. {@code history} holds earlier runs, for their noise. */
    public static Comparison of(
            List<TestRecord> before, List<TestRecord> after, Timeline history, Sensitivity sensitivity) {
        return of(before, after, history, sensitivity, paired -> false);
    }

    /** Of two sides that were measured in turns, where the tests of {@code after} carry {@link Paired} verdicts. */
    public static Comparison inTurns(List<TestRecord> before, List<TestRecord> after, Sensitivity sensitivity) {
        return of(before, after, Timeline.EMPTY, sensitivity, paired -> true);
    }

    /** The paired verdicts that {@code applies} accepts take the place of what the samples say. */
    static Comparison of(
            List<TestRecord> before,
            List<TestRecord> after,
            Timeline history,
            Sensitivity sensitivity,
            Predicate<Paired> applies) {
        var transitions = new Transitions(before, after);
        boolean disturbed = ProcessorTime.isDisturbed(before) || ProcessorTime.isDisturbed(after);
        var matches = new ArrayList<Match>();
        var measured = new ArrayList<Change>();
        for (TestRecord test : after) {
            Map<String, Paired> paired = Paired.in(test);
            paired.values().removeIf(applies.negate());
            paired.forEach(
                    (metric, verdict) -> measured.add(verdict.change(test.name(), metric, sensitivity.directions())));
            transitions.earlier(test).stream()
                    .flatMap(was -> Match.of(was, test, disturbed, sensitivity.directions()).stream())
                    .filter(match -> !paired.containsKey(match.metric()))
                    .forEach(matches::add);
        }
        var significance = new Significance(Pair.of(Waiting.weigh(matches), history), sensitivity, disturbed);
        measured.addAll(significance.changes());
        return new Comparison(
                transitions.newlyFailing(),
                transitions.newlyPassing(),
                transitions.added(),
                transitions.removed(),
                measured,
                significance.shifts(),
                GeometricMean.of(measured, significance::offset));
    }

    /** For tests that one side has and did not run, and that therefore neither came nor went. */
    public Comparison despite(Set<TestName> leftOut) {
        return new Comparison(
                newlyFailing,
                newlyPassing,
                added.stream().filter(each -> !leftOut.contains(each.test())).toList(),
                removed.stream().filter(each -> !leftOut.contains(each.test())).toList(),
                measured,
                shifts,
                means);
    }

    Comparison plus(List<Change> more) {
        return new Comparison(
                newlyFailing,
                newlyPassing,
                added,
                removed,
                Stream.concat(measured.stream(), more.stream()).toList(),
                shifts,
                means);
    }

    /** Regressions first, and of each kind the largest first. */
    public List<Change> significant() {
        return measured.stream()
                .filter(Change::isSignificant)
                .sorted(Change.BY_WEIGHT)
                .toList();
    }

    public List<Change> with(Change.Judgement judgement) {
        return measured.stream()
                .filter(change -> change.judgement() == judgement)
                .toList();
    }

    /** Also for a change in a metric whose direction is unknown, which may be one. */
    public boolean hasRegression() {
        return !newlyFailing.isEmpty()
                || measured.stream().anyMatch(change -> change.judgement().mayBeWorse())
                || shifts.stream().anyMatch(shift -> shift.judgement().mayBeWorse());
    }

    /** Such as "2 newly failing, 1 regressed"; empty if nothing changed. */
    public String headline() {
        return new Summary(this).headline();
    }

    /** The headline, or else how sure it is that nothing changed. */
    public String conclusion() {
        return new Summary(this).conclusion();
    }

    /** What was measured and raised no alarm, a subject to each; none if nothing was measured. */
    public List<String> caveats() {
        return new Summary(this).caveats();
    }
}
