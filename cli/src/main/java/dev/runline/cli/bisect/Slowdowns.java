package dev.runline.cli.bisect;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.triage.bisect.Observation;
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
        Observation built = baseline.build(good, true);
        if (built.kind() != Observation.Kind.GOOD) {
            throw new BadInputException("the good commit does not build: " + built.reason());
        }
        var worst = new HashMap<String, Change>();
        Closeable borrowed = baseline.borrow(path);
        try (borrowed;
                var processors = new Processors(invocation.environment(), invocation.cancellation())) {
            // A metric of the nightly's starts with its method.
            Optional<String> method = Optional.of(metric.substring(0, Math.max(0, metric.indexOf('.'))))
                    .filter(name -> !name.isEmpty());
            Bench.Side after = side(tree, path, names, method);
            Bench.Outcome outcome = new Bench(
                            side(baseline, path, names, after.method()),
                            after,
                            after.method().isPresent() ? metric.substring(metric.indexOf('.') + 1) : metric,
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

    private static Bench.Side side(TestedTree tree, String path, Set<String> names, Optional<String> method)
            throws IOException {
        TestedTree.Ran ran = tree.run(Step.PROGRAMS, path, names);
        return new Bench.Side(
                List.copyOf(ran.tests().values()),
                ran.builds(),
                method.filter(name ->
                        ran.builds().stream().anyMatch(build -> build.method().equals(name))),
                tree.root());
    }

    /** A commit is bad once it has half of the {@code whole} change, so that a small step on the way is not blamed. */
    static Observation judge(Change change, double whole) {
        double half = Math.abs(whole) / 2;
        String reason = change.metric() + " " + Measure.percent(change.ratio()) + " (" + change.interval() + ")";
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
