package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.results.SubResults;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A stored run against an earlier one.
 *
 * @param baseline empty for a machine's first run with results
 * @param before the results that the run was compared with
 * @param commits those that the run has and the baseline lacks, newest first
 * @param vanished the suites that earlier nights had and this one lacks, unless dismissed, each with its last run
 */
public record Findings(
        StoredRun stored,
        Run run,
        Optional<StoredRun> baseline,
        List<TestRecord> before,
        Comparison comparison,
        List<Commit> commits,
        Map<String, StoredRun> vanished) {
    /** How many earlier runs give the noise, and are searched for a suite that the last one left out. */
    public static final int LOOKBACK = 12;

    private static final int MAX_COMMITS = 1000;

    /** The earlier runs with results that the findings on a run rest on, oldest first. */
    public static List<StoredRun> context(List<StoredRun> machineRuns, StoredRun run) {
        List<StoredRun> earlier = machineRuns.stream()
                .takeWhile(other -> other.id() != run.id())
                .filter(StoredRun::canBeBaseline)
                .toList();
        return earlier.subList(Math.max(0, earlier.size() - LOOKBACK), earlier.size());
    }

    /**
     * Against the machine's last run with results. A suite that did not run that night is compared with its own last
     * run, so that a broken night neither hides a new failure nor makes every test look new.
     */
    public static Findings sinceLast(History history, StoredRun stored) {
        return sinceLast(history, stored, Sensitivity.DEFAULT);
    }

    public static Findings sinceLast(History history, StoredRun stored, Sensitivity asked) {
        List<StoredRun> all = history.runs(stored.machineId());
        List<StoredRun> context = context(all, stored);
        Run run = history.load(stored);
        if (context.isEmpty()) {
            return new Findings(stored, run, Optional.empty(), List.of(), Comparison.NONE, run.commits(), Map.of());
        }
        var before = new ArrayList<TestRecord>();
        var wanted = new HashSet<>(stored.suites());
        for (int i = context.size() - 1; i >= 0; i--) {
            if (!Collections.disjoint(wanted, context.get(i).suites())) {
                history.load(context.get(i)).tests().stream()
                        .filter(test -> wanted.contains(test.name().suite()))
                        .forEach(before::add);
                context.get(i).suites().forEach(wanted::remove);
            }
        }
        if (!stored.trouble().isEmpty()) {
            // The tests that a broken run never reached were not removed.
            Set<TestName> reached = run.tests().stream().map(TestRecord::name).collect(Collectors.toSet());
            before.removeIf(test -> !reached.contains(test.name()));
        }
        StoredRun baseline = context.get(context.size() - 1);
        Sensitivity sensitivity = asked.backedBy(run.facts()).backedBy(baseline.facts());
        Timeline noise = noise(history, context, run);
        Comparison last = Comparison.of(before, run.tests(), noise, sensitivity, paired -> true);
        Comparison comparison = last.plus(LastGoodRuns.changes(
                history,
                all.stream().takeWhile(other -> other.id() != stored.id()).toList(),
                before,
                run,
                last,
                good -> Comparison.of(good, run.tests(), noise, sensitivity)));
        return new Findings(
                stored,
                run,
                Optional.of(baseline),
                before,
                comparison,
                commits(history, all, baseline, stored),
                vanished(history, all, stored));
    }

    /** Stores a run with its {@link #alarm}, so that it has its colour before any page is written. */
    public static History.Receipt store(History history, Run run, History.Repeat repeat) {
        History.Receipt receipt = history.store(run, repeat);
        history.triage()
                .setAlarm(receipt.run(), sinceLast(history, receipt.run()).alarm());
        return receipt;
    }

    public static Findings between(History history, StoredRun baseline, StoredRun stored, Sensitivity sensitivity) {
        List<StoredRun> all = history.runs(stored.machineId());
        Run run = history.load(stored);
        List<StoredRun> context = context(all, stored);
        // The nightly timed this run in turns with the one before it, and with no other.
        boolean isLast = !context.isEmpty() && context.get(context.size() - 1).id() == baseline.id();
        List<TestRecord> before = history.load(baseline).tests();
        Comparison comparison = Comparison.of(
                before,
                run.tests(),
                noise(history, context, run),
                sensitivity.backedBy(run.facts()).backedBy(baseline.facts()),
                paired -> isLast && paired.against().isEmpty());
        return new Findings(
                stored,
                run,
                Optional.of(baseline),
                before,
                comparison,
                commits(history, all, baseline, stored),
                vanished(history, all, stored));
    }

    /** The baseline's suites of which this run has no test at all. */
    public List<String> suitesNotRun() {
        return baseline.stream()
                .flatMap(old -> old.suites().stream())
                .filter(suite -> !stored.suites().contains(suite))
                .toList();
    }

    /** Imported runs may each hold another suite, and a broken night has not lost the suites that it never reached. */
    private static Map<String, StoredRun> vanished(History history, List<StoredRun> all, StoredRun stored) {
        var lastSeen = new TreeMap<String, StoredRun>();
        if (stored.facts().containsKey(Run.OPTIONS) && stored.trouble().isEmpty() && stored.canBeBaseline()) {
            all.stream()
                    .takeWhile(other -> other.id() != stored.id())
                    .filter(other -> other.canBeBaseline()
                            && other.facts().containsKey(Run.OPTIONS)
                            && Objects.equals(
                                    other.facts().get(Run.LEFT_OUT),
                                    stored.facts().get(Run.LEFT_OUT)))
                    .forEach(other -> other.suites().forEach(suite -> lastSeen.put(suite, other)));
        }
        lastSeen.entrySet()
                .removeIf(suite -> stored.suites().contains(suite.getKey())
                        || history.triage()
                                .note(suite.getValue(), suite.getKey())
                                .isPresent());
        return lastSeen;
    }

    /** What makes it a bad run even if nothing failed, or nothing. */
    public String alarm() {
        return comparison.hasRegression()
                ? "regressed"
                : !vanished.isEmpty() ? "a suite is gone" : run.warning().isPresent() ? "a warning" : "";
    }

    /** The run in a line, the worst news first. */
    public String headline() {
        var parts = new ArrayList<>(List.of(stored.trouble(), comparison.headline()));
        vanished.keySet().forEach(suite -> parts.add(1, "the suite " + suite + " is gone"));
        int stillFailing = SubResults.failures(run.tests()).size()
                - comparison.newlyFailing().size();
        parts.add(stillFailing == 0 ? "" : stillFailing + (baseline.isPresent() ? " still failing" : " failing"));
        parts.removeIf(String::isEmpty);
        String news = !parts.isEmpty()
                ? String.join(", ", parts)
                : baseline.isEmpty()
                        ? "no failures"
                        : comparison.with(Change.Judgement.CANNOT_TELL).isEmpty()
                                ? "no failures and no changes"
                                : "no failures, " + comparison.conclusion();
        return (stored.isOfOldCommit() ? "an old commit: " : "")
                + news
                + (run.warning().isPresent() ? ", with a warning" : "");
    }

    private static Timeline noise(History history, List<StoredRun> context, Run run) {
        boolean measured =
                run.tests().stream().anyMatch(test -> !test.metrics().samples().isEmpty());
        return measured && context.size() >= Pair.FEWEST_PAST_RUNS ? history.timeline(context) : Timeline.EMPTY;
    }

    private static List<Commit> commits(History history, List<StoredRun> all, StoredRun baseline, StoredRun stored) {
        List<Long> ids = all.stream().map(StoredRun::id).toList();
        int from = ids.indexOf(baseline.id());
        var commits = new LinkedHashSet<Commit>();
        for (int i = ids.indexOf(stored.id()); from >= 0 && i > from && commits.size() < MAX_COMMITS; i--) {
            commits.addAll(history.commits(all.get(i)));
        }
        return List.copyOf(commits);
    }
}
