package dev.runline.cli.bisect;

import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.tree.TestOptions;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.bisect.Bisection;
import dev.runline.harness.triage.bisect.CommitGraph;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.bisect.Journal;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.checkout.BuildRecipe;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import dev.runline.reports.alarms.AlarmText;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One bisection, from the two ends to the culprits. */
public final class Bisector {
    private final BisectSetup setup;
    private final String good;
    private final String bad;
    private final RunlineInvocation invocation;
    private final Git git;

    /** The ends are full hashes. Progress goes to the invocation's stderr. */
    public Bisector(BisectSetup setup, String good, String bad, RunlineInvocation invocation) {
        this.setup = setup;
        this.good = good;
        this.bad = bad;
        this.invocation = invocation;
        this.git = new Git(setup.repository(), invocation.environment());
    }

    /**
     * After a cancellation, a fault of the disk or the end of the budget, it gives the ranges so far, and the same call
     * goes on from there.
     *
     * @param metrics for each metric, or "" for the verdict, the paths or printed names of tests
     */
    public List<Culprit> run(Map<String, List<String>> metrics, Optional<Duration> budget) throws IOException {
        Map<String, List<String>> parents = git.parents(good, bad);
        if (parents.isEmpty() || parents.size() > CommitGraph.MAX_COMMITS) {
            throw new BadInputException(
                    parents.isEmpty()
                            ? "the good commit " + Commit.abbreviate(good) + " has all that the bad one, "
                                    + Commit.abbreviate(bad) + ", has; the good one must be the earlier"
                            : "there are " + parents.size() + " commits between the two, and the limit is "
                                    + CommitGraph.MAX_COMMITS);
        }
        var graph = new CommitGraph(parents);
        List<String> goods = Stream.concat(Stream.of(good), git.mergeBases(good, bad).stream())
                .distinct()
                .toList();
        var stop = new Cancellation();
        var timer = new Timer(true);
        budget.ifPresent(limit -> timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        stop.cancel();
                    }
                },
                limit.toMillis()));
        var own = new RunlineInvocation(
                List.of(), invocation.directory(), invocation.environment(), invocation.out(), invocation.err(), stop);
        Closeable watch = invocation.cancellation().onCancel(stop::cancel);
        try (watch;
                var tree = new TestedTree(setup, setup.tested(), own);
                var slowdowns = new Slowdowns(setup, good, own)) {
            var journal = new Journal(setup.folder().resolve("journal.json"), key(metrics));
            Map<String, String> subjects = journal.notes();
            invocation
                    .err()
                    .println((subjects.isEmpty() ? "Bisecting " : "Going on with ") + graph.size() + " commits in "
                            + Places.show(setup.folder()));
            var bisection = new Bisection(
                    graph,
                    goods,
                    new TreeTrials(tree, slowdowns, subjects, good, bad, setup.repeats(), this::show),
                    journal);
            var tests = new TreeSet<>(subjects.keySet());
            try {
                if (subjects.isEmpty()) {
                    Set<String> renamed = git.renamed(good, bad);
                    for (var words : metrics.entrySet()) {
                        new Targets(tree, setup, own, words.getKey(), renamed)
                                .find(words.getValue(), bad)
                                .forEach((test, subject) -> subjects.putIfAbsent(test, subject.text()));
                    }
                }
                tests.addAll(subjects.keySet());
                bisection.run(tests);
            } catch (InterruptedIOException e) {
                if (tests.isEmpty()) {
                    metrics.values().forEach(tests::addAll);
                }
            } catch (IOException e) {
                if (tests.isEmpty()) {
                    throw e;
                }
                invocation.tell("error: " + Places.describe(e));
            }
            return bisection.culprits(tests);
        } finally {
            timer.cancel();
        }
    }

    private String key(Map<String, List<String>> metrics) throws IOException {
        var uncommitted = new ArrayList<String>();
        for (Path file : Stream.concat(
                        setup.operators().backedBy(setup.repository()).tables().stream()
                                .map(TomlTable::file),
                        metrics.values().stream().flatMap(List::stream).map(invocation.directory()::resolve))
                .filter(Files::isRegularFile)
                .toList()) {
            uncommitted.add(Utf8.decode(Files.readAllBytes(file)));
        }
        BuildRecipe recipe = setup.recipe();
        return Json.digest(List.of(
                good,
                bad,
                metrics,
                invocation.directory(),
                uncommitted,
                recipe.command(),
                recipe.path(),
                recipe.release(),
                recipe.flags(),
                setup.repeats(),
                ArgumentParser.describe(setup.tests(), new TestOptions())));
    }

    private void show(String commit, Map<String, Observation> seen) {
        var counts = new TreeMap<String, Integer>();
        seen.values()
                .forEach(each -> counts.merge(
                        each.equals(Observation.NOT_RUN)
                                ? "not run"
                                : each.kind().name().toLowerCase(Locale.ROOT),
                        1,
                        Integer::sum));
        String why = seen.values().stream()
                .filter(each -> each.kind() == Observation.Kind.UNTESTABLE)
                .findFirst()
                .map(each -> " (" + each.reason() + ")")
                .orElse("");
        invocation
                .err()
                .println(AlarmText.oneLine("  " + Commit.abbreviate(commit) + ": "
                        + counts.entrySet().stream()
                                .map(count -> (seen.size() > 1 ? count.getValue() + " " : "") + count.getKey())
                                .collect(Collectors.joining(", "))
                        + why));
    }
}
