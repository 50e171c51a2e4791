package dev.runline.cli.bisect;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.triage.bisect.Observation;
import dev.runline.harness.triage.checkout.RevisionTree.Leftovers;
import dev.runline.reports.alarms.Change;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.paired.Bench;
import dev.runline.reports.runs.Measure;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges a metric at a commit, by {@code bench} against the good commit, which has a tree of its own. */
final class Slowdowns implements Closeable {
    private final BisectSetup setup;
    private final String good;
    private final RunlineInvocation invocation;
    private @Nullable TestedTree baseline;

    /** The good commit's programs. Only the last that were built are still on disk. */
    private final Map<List<Object>, TestedTree.Ran> programs = new HashMap<>();

    Slowdowns(BisectSetup setup, String good, RunlineInvocation invocation) {
        this.setup = setup;
        this.good = good;
        this.invocation = invocation;
    }

    /** The change that looks worst, for each of the programs that passes on both sides. */
    Map<String, Change> measure(TestedTree tree, String path, String metric, Set<String> names) throws IOException {
        if (baseline == null) {
            baseline = new TestedTree(setup, setup.folder().resolve("good"), invocation);
        }
        Observation built = baseline.build(good, Leftovers.NONE);
        if (built.kind() != Observation.Kind.GOOD) {
            throw new BadInputException("the good commit does not build: " + built.reason());
        }
        var worst = new HashMap<String, Change>();
        Closeable borrowed = baseline.borrow(path);
        try (borrowed;
                var processors = new Processors(invocation.environment(), invocation.cancellation())) {
            List<Object> key = List.of(path, Set.copyOf(names));
            if (!programs.containsKey(key)) {
                programs.clear();
                programs.put(key, baseline.run(Step.PROGRAMS, path, names));
            }
            TestedTree.Ran before = requireNonNull(programs.get(key));
            // A metric of the nightly's starts with its method.
            Optional<String> method = before.builds().stream()
                    .map(VerifiedBuild::method)
                    .filter(name -> metric.startsWith(name + "."))
                    .findFirst();
            Bench.Outcome outcome = new Bench(
                            side(baseline, before, method),
                            side(tree, tree.run(Step.PROGRAMS, path, names), method),
                            metric.substring(
                                    method.map(name -> name.length() + 1).orElse(0)),
                            processors)
                    .run(setup.benchBudget(), Sensitivity.DEFAULT, new Terminal(OutputStream.nullOutputStream()));
            outcome.comparison().measured().stream()
                    .sorted(Change.BY_WEIGHT)
                    .forEach(change -> worst.putIfAbsent(change.test().toString(), change));
        }
        if (invocation.cancellation().isCancelled()) {
            throw new InterruptedIOException("interrupted");
        }
        return worst;
    }

    private static Bench.Side side(TestedTree tree, TestedTree.Ran ran, Optional<String> method) {
        return new Bench.Side(List.copyOf(ran.tests().values()), ran.builds(), method, tree.root());
    }

    /** A commit is bad once it has half of the subject's whole change, so that a small step on the way is not blamed. */
    static Observation judge(Change change, Subject subject) {
        double half = Math.abs(subject.change()) / 2;
        // One name at every commit, or the search would take the same slowdown for another fault.
        String reason = subject.metric() + " " + Measure.percent(change.ratio()) + " (" + change.interval() + ")";
        if (change.judgement().mayBeWorse() && Math.abs(Math.log(change.ratio())) >= half) {
            return new Observation(Observation.Kind.BAD, reason);
        }
        boolean undecided = change.judgement() == Change.Judgement.CANNOT_TELL && !(Math.log1p(change.bound()) < half);
        return new Observation(
                undecided ? Observation.Kind.UNTESTABLE : Observation.Kind.GOOD, reason + ", " + change.verdict());
    }

    @Override
    public void close() throws IOException {
        if (baseline != null) {
            baseline.close();
        }
    }
}
