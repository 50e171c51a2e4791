package dev.runline.reports.paired;

import dev.runline.harness.process.launch.Processors;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.trial.BuildStore;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.program.trial.RepeatedRuns;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.alarms.Comparison;
import dev.runline.reports.alarms.Paired;
import dev.runline.reports.alarms.Sensitivity;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Compares one metric of the programs that two sides have built and verified. */
public final class Bench {
    /**
     * What a run of the programs gave.
     *
     * @param method the one to compare; absent for each, with its like on the other side
     * @param tree the folder with the tools under test
     */
    public record Side(List<TestRecord> tests, List<VerifiedBuild> builds, Optional<String> method, Path tree) {
        /** Whether a command named a file of {@link #tree}. */
        public boolean usedItsTree() {
            return tests.stream().anyMatch(test -> test.output().contains(tree.normalize() + "/"));
        }

        /** The metric of a program, or of each benchmark in it, by a {@link PairSource}'s names. */
        private Map<String, Double> values(VerifiedBuild build, String metric) {
            TestName program = build.test().name();
            var values = new TreeMap<String, Double>();
            for (TestRecord test : tests) {
                String path = test.name().path();
                boolean isPart = test.isSubResult() && path.startsWith(program.path() + ":");
                if (test.name().suite().equals(program.suite()) && (isPart || path.equals(program.path()))) {
                    String key = isPart ? path.substring(program.path().length() + 1) + ":" + metric : metric;
                    test.metrics().value(build.method() + "." + metric).ifPresent(value -> values.put(key, value));
                }
            }
            return values;
        }
    }

    /** {@code failures} are the programs that passed at first and then gave a wrong result. */
    public record Outcome(Comparison comparison, List<String> failures, List<String> notes) {}

    private record Match(
            VerifiedBuild old, VerifiedBuild fresh, Map<String, Double> before, Map<String, Double> after) {}

    private record Timed(Match match, RepeatedRuns old, RepeatedRuns fresh, BuildPair pair, PairedSeries series) {}

    private final Side before;
    private final Side after;
    private final String metric;
    private final Processors processors;
    private final Verdicts oldTests;
    private final Verdicts freshTests;
    private final BuildStore store;
    private final List<String> failures = new ArrayList<>();

    public Bench(Side before, Side after, String metric, Processors processors) {
        this.before = before;
        this.after = after;
        this.metric = metric;
        this.processors = processors;
        this.oldTests = new Verdicts(
                before.tests().stream().map(test -> narrowed(test, before)).toList());
        this.freshTests = new Verdicts(
                after.tests().stream().map(test -> narrowed(test, after)).toList());
        this.store = new BuildStore(after.tree());
    }

    /** After a cancellation it judges the pairs so far. */
    public Outcome run(Duration budget, Sensitivity sensitivity, Terminal terminal) throws IOException {
        List<Match> matches = matches();
        var timed = new ArrayList<Timed>();
        for (Match match : isExact() ? List.<Match>of() : matches) {
            boolean isSame = !match.fresh().isOfBuild(metric) && runAlike(match);
            match.after()
                    .forEach((key, value) -> Optional.ofNullable(match.before().get(key))
                            .ifPresent(old -> add(
                                    match,
                                    key,
                                    Verdicts.unmeasured(
                                            isSame ? Paired.Outcome.SAME_BINARY : Paired.Outcome.CANNOT_TELL,
                                            old,
                                            value))));
            if (!isSame) {
                timed.add(prepare(match));
            }
        }
        var progress = new ProgressLine(terminal);
        var notes = new ArrayList<String>();
        try {
            new PairedSampler(sensitivity, progress)
                    .decide(timed.stream().map(Timed::series).toList(), budget);
            for (Timed each : timed) {
                // The budget bounds the timing, and not the check of the output.
                if (each.series().pairs() == 0 && !each.series().hasFailed() && isOwnOracle(each.match())) {
                    each.pair().take(false);
                }
            }
        } catch (InterruptedIOException e) {
            notes.add("interrupted; the verdicts rest on the pairs so far");
        }
        progress.finish();
        var edited = new TreeSet<TestName>();
        for (Timed each : timed) {
            boolean sameSources = haveSameSources(each.match());
            conclude(each, sameSources);
            if (!sameSources) {
                edited.add(each.match().fresh().test().name());
            }
        }
        edited.forEach(name -> notes.add("the sides have different sources for " + name));
        return new Outcome(Comparison.inTurns(oldTests.tests(), freshTests.tests(), sensitivity), failures, notes);
    }

    private List<Match> matches() {
        var old = new HashMap<List<Object>, VerifiedBuild>();
        chosen(before).forEach(build -> old.put(List.of(build.test().name(), prefix(build.method())), build));
        var matches = new ArrayList<Match>();
        boolean hasPair = false;
        for (VerifiedBuild fresh : chosen(after)) {
            VerifiedBuild was = old.get(List.of(fresh.test().name(), prefix(fresh.method())));
            hasPair |= was != null;
            if (was != null) {
                var match = new Match(was, fresh, before.values(was, metric), after.values(fresh, metric));
                if (!Collections.disjoint(match.before().keySet(), match.after().keySet())) {
                    matches.add(match);
                }
            }
        }
        if (hasPair && matches.isEmpty()) {
            Set<String> known = metricsOf(after);
            known.retainAll(metricsOf(before));
            throw new BadInputException(
                    "--metric: no program has '" + metric + "' on both sides; there are " + String.join(", ", known));
        }
        return matches;
    }

    private static List<VerifiedBuild> chosen(Side side) {
        return side.builds().stream()
                .filter(build -> side.method().map(build.method()::equals).orElse(true))
                .toList();
    }

    private static Set<String> metricsOf(Side side) {
        return side.tests().stream()
                .flatMap(test -> test.metrics().samples().keySet().stream())
                .filter(name -> side.method()
                        .map(method -> name.startsWith(method + "."))
                        .orElse(true))
                .map(name -> name.substring(name.indexOf('.') + 1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private String prefix(String method) {
        return after.method().isPresent() ? "" : method + ".";
    }

    private boolean isExact() {
        return Measure.of(metric).kind() == Measure.Kind.SIZE;
    }

    /** Without the samples that were not taken in pairs, apart from the size that was asked for. */
    private TestRecord narrowed(TestRecord test, Side side) {
        var samples = new TreeMap<String, List<Double>>();
        test.metrics().samples().forEach((name, values) -> {
            if (isExact()
                    && side.method()
                            .map(method -> name.equals(method + "." + metric))
                            .orElse(name.endsWith("." + metric))) {
                samples.put(side.method().isPresent() ? metric : name, values);
            }
        });
        return new TestRecord(
                test.name(),
                test.verdict(),
                test.elapsed(),
                test.output(),
                new Metrics(samples, test.metrics().labels()));
    }

    /** The hash follows wrappers and libraries, and the snapshot has the arguments and the data. */
    private boolean runAlike(Match match) throws IOException {
        Optional<String> hash = oldTests.hash(match.old());
        return hash.isPresent()
                && hash.equals(freshTests.hash(match.fresh()))
                && processors.onAny(execution -> {
                    try {
                        return store.describe(match.old(), before.tree(), execution)
                                .runsLike(store.describe(match.fresh(), after.tree(), execution));
                    } catch (MethodFailure needsMore) {
                        return false;
                    }
                });
    }

    private Timed prepare(Match match) throws IOException {
        var old = new RepeatedRuns(match.old());
        var fresh = new RepeatedRuns(match.fresh());
        BuildPair pair = match.fresh().isOfBuild(metric)
                ? new BuildPair(processors, match.old()::rebuild, match.fresh()::rebuild, false)
                : new BuildPair(
                        processors,
                        match.old().isOfBuild(metric) ? match.old()::rebuild : old::run,
                        fresh::run,
                        match.old().startsThreads() || match.fresh().startsThreads());
        return new Timed(match, old, fresh, pair, new PairedSeries(pair, metric));
    }

    private void conclude(Timed timed, boolean sameSources) throws IOException {
        Match match = timed.match();
        Optional<String> difference =
                sameSources && isOwnOracle(match) ? timed.fresh().differenceFrom(timed.old()) : Optional.empty();
        if (timed.pair().failure().isPresent()) {
            BuildPair.Failed failed = timed.pair().failure().get();
            fail(match, failed.isAfter(), failed.cause().reason());
        } else if (difference.isPresent()) {
            fail(match, true, "its output differs from the other side's: " + difference.get());
        } else {
            timed.series().verdicts().forEach((key, verdict) -> add(match, key, verdict));
        }
    }

    /** Each side was held to its own native run, and the system's compiler may be the very thing that differs. */
    private static boolean isOwnOracle(Match match) throws IOException {
        ProgramCase test = match.fresh().test();
        return test.program()
                .expectation()
                .reference(test.context().choices().size())
                .isEmpty();
    }

    private void fail(Match match, boolean isAfter, String reason) {
        VerifiedBuild build = isAfter ? match.fresh() : match.old();
        (isAfter ? freshTests : oldTests).fail(build, reason);
        failures.add(build.test().name() + ": " + (isAfter ? "B" : "A") + ", " + build.method() + ": " + reason);
    }

    private void add(Match match, String key, Paired verdict) {
        freshTests.add(match.fresh().test().name(), prefix(match.fresh().method()), key, verdict);
    }

    private static boolean haveSameSources(Match match) throws IOException {
        List<Path> old = match.old().test().sources();
        List<Path> fresh = match.fresh().test().sources();
        boolean same = old.size() == fresh.size();
        for (int i = 0; same && i < old.size(); i++) {
            same = Files.mismatch(old.get(i), fresh.get(i)) < 0;
        }
        return same;
    }
}
