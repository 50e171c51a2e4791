package dev.runline.reports.alarms;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.triage.checkout.Commit;
import java.util.List;
import java.util.Locale;

/** Alarms for programs to read. */
public final class AlarmJson {
    private static final int VERSION = 1;

    private AlarmJson() {}

    public static String of(Comparison comparison, List<Commit> commits) {
        return Json.pretty(Json.of(
                "format",
                VERSION,
                "changes",
                comparison.significant().stream().map(AlarmJson::change).toList(),
                "newly_failing",
                transitions(comparison.newlyFailing()),
                "newly_passing",
                transitions(comparison.newlyPassing()),
                "added",
                transitions(comparison.added()),
                "removed",
                transitions(comparison.removed()),
                "cannot_tell",
                comparison.with(Change.Judgement.CANNOT_TELL).stream()
                        .map(AlarmJson::change)
                        .toList(),
                "compared",
                comparison.measured().size(),
                "same_binary",
                comparison.with(Change.Judgement.SAME_BINARY).size(),
                "summary",
                comparison.conclusion(),
                "unchanged",
                comparison.with(Change.Judgement.UNCHANGED).stream()
                        .map(AlarmJson::change)
                        .toList(),
                "shared_shifts",
                comparison.shifts().stream().map(AlarmJson::shift).toList(),
                "geometric_means",
                comparison.means().stream().map(AlarmJson::mean).toList(),
                "commits",
                commits.stream().map(Json::members).toList()));
    }

    public static String of(List<ChangePoint> points, List<Flip> flips) {
        return Json.pretty(Json.of(
                "format", VERSION,
                "change_points", points.stream().map(AlarmJson::point).toList(),
                "flips",
                        flips.stream()
                                .map(flip -> Json.of(
                                        "test",
                                        flip.test(),
                                        "flips",
                                        flip.flips(),
                                        "evidence",
                                        flip.evidence(),
                                        "run",
                                        flip.latest().id()))
                                .toList()));
    }

    private static Object point(ChangePoint point) {
        return Json.of(
                "test", point.test(),
                "metric", point.metric(),
                "verdict", point.judgement().words(),
                "ratio", point.ratio(),
                "from_commit", point.last().commit(),
                "to_commit", point.first().commit(),
                "from_run", point.last().id(),
                "to_run", point.first().id());
    }

    private static Object change(Change change) {
        return Json.of(
                "test",
                change.test(),
                "metric",
                change.metric(),
                "verdict",
                change.judgement().words(),
                "ratio",
                change.ratio(),
                "interval",
                List.of(change.low(), change.high()),
                "before",
                change.before(),
                "after",
                change.after(),
                "q",
                change.q(),
                "noise",
                change.basis().name().toLowerCase(Locale.ROOT),
                "net",
                change.net(),
                "bound",
                change.bound(),
                "detectable",
                change.detectable(),
                "clock",
                change.clock(),
                "against",
                change.against());
    }

    private static Object shift(SharedShift shift) {
        return Json.of(
                "metric", shift.metric(),
                "verdict",
                        shift.isOfTheMachine() ? "machine" : shift.judgement().words(),
                "ratio", shift.ratio(),
                "interval", List.of(shift.low(), shift.high()),
                "count", shift.count());
    }

    private static Object mean(GeometricMean mean) {
        return Json.of(
                "metric", mean.metric(),
                "ratio", mean.ratio(),
                "interval", List.of(mean.low(), mean.high()),
                "count", mean.count());
    }

    private static Object transitions(List<Comparison.Transition> transitions) {
        return transitions.stream()
                .map(each -> Json.of("test", each.test(), "before", each.before(), "after", each.after()))
                .toList();
    }
}
