package dev.runline.reports.alarms;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.Cause;
import dev.runline.reports.runs.Measure;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.Times;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is wrong in a run for one cause.
 *
 * @param since the first of the runs in a row that had it
 * @param cause with the reasons of this run
 * @param note what a user said on acknowledging it, or empty
 * @param command repeats the first of its failures; empty if that is not known
 */
public record Problem(StoredRun since, Cause cause, String note, String command) {
    private static final int MOST_FAILURES = 100;
    private static final int MOST_SUSPECTS = 1000;

    /** The newest first, and those that were acknowledged last. */
    public static List<Problem> of(History history, Findings findings) {
        StoredRun run = findings.stored();
        List<StoredRun> earlier = earlier(history, run);
        var problems = new LinkedHashMap<List<Object>, Problem>();
        for (Map.Entry<String, String> bad : reasons(findings).entrySet()) {
            String name = bad.getKey();
            StoredRun since = since(history, findings, earlier, name);
            Cause cause = history.triage()
                    .cause(since, name)
                    .orElseGet(() ->
                            new Cause(Culprit.Status.NARROWED, suspects(history, findings, since, name), Map.of()));
            String note = history.triage().note(since, name).orElse("");
            String rerun = run.facts().getOrDefault(Run.RERUN, "");
            boolean fails = name.equals(Cause.BUILD)
                    || findings.run().failures().stream()
                            .anyMatch(test -> test.name().toString().equals(name));
            problems.computeIfAbsent(
                            List.of(since.id(), cause.status(), cause.commits(), note, fails),
                            key -> new Problem(
                                    since,
                                    new Cause(cause.status(), cause.commits(), new LinkedHashMap<>()),
                                    note,
                                    rerun.isEmpty()
                                            ? ""
                                            : fails
                                                    ? rerun + " --only " + ShellQuoting.quote(name)
                                                    : benchCommand(findings, name)))
                    .cause
                    .reasons()
                    .put(name, bad.getValue());
        }
        return problems.values().stream()
                .sorted(Comparator.comparing((Problem problem) -> !problem.note.isEmpty())
                        .thenComparing(problem -> problem.since.start(), Comparator.reverseOrder()))
                .toList();
    }

    /** The run that a note on this test belongs to; empty if nothing is wrong with it. */
    public static Optional<StoredRun> since(History history, Findings findings, String name) {
        boolean isBad = reasons(findings).containsKey(name)
                || findings.run().failures().stream()
                        .anyMatch(test -> test.name().toString().equals(name));
        return isBad
                ? Optional.of(since(history, findings, earlier(history, findings.stored()), name))
                : Optional.empty();
    }

    private static List<StoredRun> earlier(History history, StoredRun run) {
        return history.runs(run.machineId()).stream()
                .takeWhile(other -> other.id() != run.id())
                .filter(other -> !other.isOfOldCommit())
                .toList();
    }

    private static Map<String, String> reasons(Findings findings) {
        var reasons = new LinkedHashMap<String, String>();
        findings.run()
                .brokenStep()
                .filter(step -> step.name().equals(Cause.BUILD) && step.status() == NightlyStep.Status.FAILED)
                .ifPresent(step -> reasons.put(
                        Cause.BUILD, Exit.whyAtEnd(step.log().replaceFirst("Exit status \\d+\\.\\s*$", ""))));
        Set<TestName> fresh = findings.comparison().newlyFailing().stream()
                .map(Comparison.Transition::test)
                .collect(Collectors.toSet());
        findings.run().failures().stream()
                .sorted(Comparator.comparing(test -> !fresh.contains(test.name())))
                .limit(MOST_FAILURES)
                .forEach(test -> reasons.put(test.name().toString(), test.reason()));
        findings.comparison().significant().stream()
                .filter(change -> change.judgement().mayBeWorse())
                .limit(MOST_FAILURES)
                .forEach(change -> reasons.putIfAbsent(
                        change.test().toString(),
                        change.metric() + " " + Measure.percent(change.net()) + " (" + change.interval() + ")"));
        return reasons;
    }

    /** A run that did not reach the test does not end the row. */
    private static StoredRun since(History history, Findings findings, List<StoredRun> earlier, String name) {
        StoredRun since = findings.stored();
        Optional<Long> test = name.equals(Cause.BUILD) ? Optional.empty() : history.testId(TestName.parse(name));
        if (test.isPresent()
                && history.triage()
                        .verdict(since, test.get())
                        .filter(Verdict::isFailure)
                        .isEmpty()) {
            return since;
        }
        for (int i = earlier.size() - 1; i >= 0; i--) {
            StoredRun run = earlier.get(i);
            Optional<Boolean> failed = test.isPresent()
                    ? history.triage().verdict(run, test.get()).map(Verdict::isFailure)
                    : Optional.of(run.trouble().equals(findings.stored().trouble()));
            if (!failed.orElse(!wouldHaveRun(run, name))) {
                break;
            }
            since = failed.isPresent() ? run : since;
        }
        return since;
    }

    /** For any clone of the repository. */
    private static String benchCommand(Findings findings, String name) {
        List<String> ends = Stream.concat(findings.baseline().stream(), Stream.of(findings.stored()))
                .map(StoredRun::shortCommit)
                .filter(commit -> commit.matches("\\p{XDigit}+"))
                .distinct()
                .toList();
        return findings.comparison().significant().stream()
                .filter(change -> ends.size() == 2
                        && change.test().toString().equals(name)
                        && change.judgement().mayBeWorse()
                        && change.against().isEmpty())
                .findFirst()
                .map(change -> ShellQuoting.join(List.of(
                        "runline",
                        "bench",
                        ends.get(0),
                        ends.get(1),
                        name,
                        "--metric",
                        Measure.of(change.metric()).base())))
                .orElse("");
    }

    /** Oldest first, the commits since the last run that reached it. None if it was measured against an older run. */
    private static List<Commit> suspects(History history, Findings findings, StoredRun since, String name) {
        if (findings.comparison().significant().stream()
                .anyMatch(change -> change.test().toString().equals(name)
                        && change.judgement().mayBeWorse()
                        && !change.against().isEmpty())) {
            return List.of();
        }
        var commits = new ArrayList<>(history.commits(since));
        List<StoredRun> earlier = earlier(history, since);
        Optional<Long> test = name.equals(Cause.BUILD) ? Optional.empty() : history.testId(TestName.parse(name));
        for (int i = earlier.size() - 1; i >= 0 && commits.size() < MOST_SUSPECTS; i--) {
            StoredRun run = earlier.get(i);
            boolean reached = test.isPresent()
                    ? history.triage().verdict(run, test.get()).isPresent() || wouldHaveRun(run, name)
                    : run.trouble().isEmpty() || run.tests() > 0;
            if (reached) {
                break;
            }
            commits.addAll(history.commits(run));
        }
        Collections.reverse(commits);
        return commits;
    }

    private static boolean wouldHaveRun(StoredRun run, String name) {
        return run.trouble().isEmpty()
                && run.suites().contains(TestName.parse(name).suite());
    }

    public String when() {
        return "since run " + since.id() + (since.commit().isEmpty() ? "" : " at " + since.shortCommit()) + ", "
                + Times.show(since.start()) + " UTC";
    }

    public String text() {
        return cause.text(" (" + when() + ")")
                + (note.isEmpty() ? "" : "  Known: " + AlarmText.oneLine(note) + "\n")
                + (command.isEmpty() ? "" : "  To repeat: " + AlarmText.oneLine(command) + "\n");
    }
}
