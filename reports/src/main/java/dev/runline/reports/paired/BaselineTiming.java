package dev.runline.reports.paired;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.trial.RepeatedRuns;
import dev.runline.harness.program.trial.Snapshot;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.alarms.Paired;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Times a night's builds in turns with those that earlier nights have kept, and then keeps tonight's. */
public final class BaselineTiming {
    private static final Sensitivity SENSITIVITY = Sensitivity.DEFAULT;

    /** The usual budget has time for this many pairs of each program, within these bounds. */
    private static final int USUAL_PAIRS = 40;

    private static final double LEAST_SECONDS = 10;
    private static final double MOST_SECONDS = 3600;

    /**
     * Where the builds are kept, and what the timing may cost.
     *
     * @param folder of all machines' baselines
     * @param tree the checkout
     * @param budget absent for one that suits the programs
     * @param bytes the limit for the kept builds of this machine
     */
    public record Settings(Path folder, String machine, Path tree, Optional<Duration> budget, long bytes) {}

    /** {@code run} names the kept build's. */
    private record Duel(BuildPair pair, PairedSeries series, String run) {}

    /** One of tonight's builds. */
    private static final class Candidate {
        final VerifiedBuild build;
        final RepeatedRuns runs;
        final Optional<Baseline> baseline;
        final Map<String, Double> sizes = new TreeMap<>();
        Optional<Snapshot> snapshot = Optional.empty();
        /** With the last good build first. */
        final List<Duel> duels = new ArrayList<>();

        boolean failed;

        Candidate(VerifiedBuild build, Optional<Baseline> baseline) {
            this.build = build;
            this.runs = new RepeatedRuns(build);
            this.baseline = baseline;
        }
    }

    private final Settings settings;
    private final BaselineFolder folder;
    private final Map<String, Baseline> baselines = new TreeMap<>();
    private final List<Candidate> candidates = new ArrayList<>();

    public BaselineTiming(Settings settings) {
        this.settings = settings;
        this.folder = new BaselineFolder(settings.folder(), settings.machine());
    }

    /** Returns the tests with the verdicts. {@code previous} is the machine's last run with results. */
    public List<TestRecord> measure(
            List<TestRecord> tests,
            List<VerifiedBuild> builds,
            Optional<StoredRun> previous,
            Processors processors,
            Terminal log)
            throws IOException {
        if (previous.isPresent()) {
            baselines.putAll(folder.read(problem -> log.println("warning: " + problem)));
        }
        var verdicts = new Verdicts(tests);
        double secondsForOneEach = 0;
        for (VerifiedBuild build : builds) {
            var candidate = new Candidate(build, Optional.ofNullable(baselines.get(BaselineFolder.key(build))));
            candidates.add(candidate);
            Metrics metrics = verdicts.metrics(build.test().name());
            metrics.samples().keySet().stream()
                    .filter(metric -> Measure.of(metric).kind() == Measure.Kind.SIZE
                            && Measure.of(metric).method().equals(build.method()))
                    .forEach(metric -> candidate.sizes.put(
                            Measure.of(metric).base(), metrics.value(metric).orElseThrow()));
            if (build.wasRun()) {
                candidate.snapshot = processors.onAny(execution -> snapshot(candidate, verdicts, execution, log));
                arrange(candidate, processors);
            }
            // A program of benchmarks has no time of its own, and takes at least a second.
            secondsForOneEach += 2
                    * candidate.duels.size()
                    * metrics.value(build.method() + "." + PairedSeries.EXEC_TIME)
                            .orElse(1);
        }
        List<PairedSeries> all = candidates.stream()
                .flatMap(candidate -> candidate.duels.stream())
                .map(Duel::series)
                .toList();
        Duration budget = settings.budget()
                .orElse(Decimals.duration(
                        Math.max(LEAST_SECONDS, Math.min(MOST_SECONDS, USUAL_PAIRS * secondsForOneEach))));
        log.println("Builds: " + builds.size() + ". Kept builds that differ from tonight's: " + all.size() + ".");
        var progress = new ProgressLine(log);
        var sampler = new PairedSampler(SENSITIVITY, progress);
        sampler.decide(all, budget);
        progress.finish();
        log.println("Suspects to measure again: "
                + all.stream().filter(PairedSeries::hasChange).count() + ".");
        sampler.confirm(all, budget);
        progress.finish();
        String lastRun = previous.map(BaselineTiming::name).orElse("");
        candidates.forEach(candidate -> report(candidate, lastRun, verdicts, log));
        return verdicts.tests();
    }

    /** Once the run is in the history, so that no baseline is replaced before its verdict is safe. */
    public void keep(StoredRun run, Consumer<String> tell) throws IOException {
        var fresh = new HashMap<String, VerifiedBuild>();
        for (Candidate candidate : candidates) {
            if (!candidate.failed) {
                fresh.put(BaselineFolder.key(candidate.build), candidate.build);
                baselines.put(BaselineFolder.key(candidate.build), successor(candidate, name(run)));
            }
        }
        int refused = folder.write(baselines, fresh, settings.bytes());
        if (refused > 0 && settings.bytes() > 0) {
            tell.accept("Builds that are not kept, past the limit of " + (settings.bytes() >> 20) + " MB: " + refused
                    + ". --baseline-mb raises it.");
        }
    }

    private Optional<Snapshot> snapshot(Candidate candidate, Verdicts verdicts, Execution execution, Terminal log)
            throws IOException {
        Snapshot described;
        try {
            described = folder.store().describe(candidate.build, settings.tree(), execution);
        } catch (MethodFailure e) {
            log.println(BaselineFolder.key(candidate.build) + " cannot be kept: " + e.reason());
            return Optional.empty();
        }
        Optional<Snapshot> same = candidate.baseline.flatMap(Baseline::last).filter(described::runsLike);
        try {
            return same.isPresent() || settings.bytes() == 0
                    ? same
                    : Optional.of(folder.store().withOutput(described, candidate.runs, execution));
        } catch (MethodFailure e) {
            candidate.failed = true;
            verdicts.fail(candidate.build, e.reason());
            return Optional.empty();
        }
    }

    private void arrange(Candidate candidate, Processors processors) throws IOException {
        if (candidate.baseline.isEmpty() || candidate.failed) {
            return;
        }
        Baseline baseline = candidate.baseline.get();
        var rivals = new ArrayList<Baseline.Older>();
        baseline.last().ifPresent(last -> rivals.add(new Baseline.Older(baseline.run(), last)));
        baseline.older().ifPresent(rivals::add);
        for (Baseline.Older rival : rivals) {
            if (candidate
                    .snapshot
                    .filter(own -> own.hasCodeOf(rival.build(), candidate.build))
                    .isEmpty()) {
                RepeatedRuns kept = restore(rival.build(), candidate, processors);
                var pair = new BuildPair(
                        processors,
                        kept::run,
                        candidate.runs::run,
                        kept.startsThreads() || candidate.runs.startsThreads());
                candidate.duels.add(new Duel(pair, new PairedSeries(pair, PairedSeries.EXEC_TIME), rival.run()));
            }
        }
    }

    /** On tonight's input if it can, and else on its own. */
    private RepeatedRuns restore(Snapshot kept, Candidate candidate, Processors processors) throws IOException {
        Optional<Snapshot> tonight = candidate.snapshot.filter(own -> !own.hasInputOf(kept, candidate.build));
        Optional<RepeatedRuns> runs = tonight.isEmpty()
                ? Optional.empty()
                : processors.onAny(
                        execution -> folder.store().restoreOnInputOf(kept, tonight.get(), candidate.build, execution));
        return runs.isPresent() ? runs.get() : folder.store().restore(kept, candidate.build);
    }

    /** An alarm against the last good build goes before one against the older, and that before any other verdict. */
    private void report(Candidate candidate, String lastRun, Verdicts verdicts, Terminal log) {
        var found = new TreeMap<String, Paired>();
        // Without a hash the kept build may have run on a part of tonight's engine, so only a difference is believed.
        boolean isWhole = verdicts.hash(candidate.build).isPresent();
        for (Duel duel : candidate.duels) {
            duel.pair().failure().ifPresent(failed -> {
                if (failed.isAfter()) {
                    candidate.failed = true;
                    verdicts.fail(candidate.build, failed.cause().reason());
                } else {
                    log.println(BaselineFolder.key(candidate.build) + ": the build of " + duel.run()
                            + " no longer runs: " + failed.cause().reason());
                }
            });
            boolean isLastGood =
                    duel.run().equals(candidate.baseline.orElseThrow().run());
            duel.series().verdicts().forEach((key, verdict) -> {
                if ((isLastGood && (isWhole || PairedSeries.isChange(verdict)))
                        || (PairedSeries.isChange(verdict)
                                && !(found.containsKey(key) && PairedSeries.isChange(found.get(key))))) {
                    found.put(key, duel.run().equals(lastRun) ? verdict : Verdicts.against(verdict, duel.run()));
                }
            });
        }
        candidate.sizes.forEach((metric, size) -> candidate
                .baseline
                .map(baseline -> baseline.sizes().get(metric))
                .filter(old -> !differs(old.last(), size) && differs(old.older(), size))
                .ifPresent(old -> found.put(metric, Verdicts.against(Verdicts.exact(old.older(), size), old.run()))));
        if (!candidate.failed) {
            found.forEach((key, verdict) ->
                    verdicts.add(candidate.build.test().name(), candidate.build.method() + ".", key, verdict));
        }
    }

    /** The older baseline stays until an alarm has told of the difference from it. */
    private static Baseline successor(Candidate candidate, String run) {
        Optional<Baseline> old = candidate.baseline;
        Set<String> broken = candidate.duels.stream()
                .filter(duel -> duel.pair().failure().isPresent())
                .map(Duel::run)
                .collect(Collectors.toSet());
        Optional<Baseline.Older> older = old.flatMap(Baseline::older)
                .or(() ->
                        old.flatMap(baseline -> baseline.last().map(last -> new Baseline.Older(baseline.run(), last))))
                .filter(kept -> !broken.contains(kept.run())
                        && candidate.snapshot.filter(kept.build()::runsLike).isEmpty())
                .filter(kept ->
                        candidate.duels.stream().noneMatch(duel -> duel.series().hasChange()));
        var sizes = new TreeMap<String, Baseline.Size>();
        candidate.sizes.forEach((metric, size) -> sizes.put(
                metric,
                old.map(baseline -> baseline.sizes().get(metric))
                        .filter(was -> !differs(was.last(), size) && !differs(was.older(), size))
                        .map(was -> new Baseline.Size(size, was.older(), was.run()))
                        .orElse(new Baseline.Size(size, size, run))));
        return new Baseline(run, Instant.now(), candidate.snapshot, older, sizes);
    }

    private static boolean differs(double before, double after) {
        return before > 0 && Math.abs(after / before - 1) >= SENSITIVITY.threshold();
    }

    private static String name(StoredRun run) {
        return "run " + run.id();
    }
}
