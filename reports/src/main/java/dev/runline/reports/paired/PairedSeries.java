package dev.runline.reports.paired;

import dev.runline.reports.alarms.Paired;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The pairs that have been taken of one program, for one metric. {@link PairedSampler} fills and judges it. */
public final class PairedSeries {
    public static final String EXEC_TIME = "exec_time";
    static final String INSTRUCTIONS = "instructions";

    /** Wall time counts as disturbed if its ratios scatter by this factor more than those of processor time. */
    private static final double DISTURBED = 1.1;

    /** The evidence that one side waits longer than the other: from which it is looked into, and taken as a fact. */
    private static final double MAY_WAIT = 2;

    private static final double WAITS = 20;
    private static final double LEAST_WAIT = 0.01;

    /** A program that never computes for this share of its wall time is taken to wait of its own accord. */
    private static final double LEAST_BUSY = 0.1;

    /**
     * One metric's pairs.
     *
     * @param isClockInDoubt whether it is processor time, and more pairs may show that wall time must be judged
     */
    record Reading(String key, List<Double> before, List<Double> after, String clock, boolean isClockInDoubt) {
        LogRatios ratios() {
            return new LogRatios(
                    IntStream.range(0, before.size()).mapToDouble(this::at).toArray());
        }

        double at(int pair) {
            return LogRatios.of(before.get(pair), after.get(pair));
        }

        /** The greater of the two sides' shares of another reading. */
        double shareOf(Reading whole, int pair) {
            return Math.max(before.get(pair) / whole.before.get(pair), after.get(pair) / whole.after.get(pair));
        }
    }

    private final PairSource source;
    private final String metric;
    private final List<PairSource.Sample> samples = new ArrayList<>();
    private final Map<String, Paired> verdicts = new TreeMap<>();
    private boolean failed;

    public PairedSeries(PairSource source, String metric) {
        this.source = source;
        this.metric = metric;
    }

    /**
     * By the source's names: the metric, or that of each benchmark in the program, and beside a run time the
     * instructions if they were counted. None if a side failed, or no pair was taken.
     */
    public Map<String, Paired> verdicts() {
        return verdicts;
    }

    /** Whether a verdict is that the sides differ. */
    public boolean hasChange() {
        return verdicts.values().stream().anyMatch(PairedSeries::isChange);
    }

    public int pairs() {
        return samples.size();
    }

    static boolean isChange(Paired verdict) {
        return verdict.outcome() == Paired.Outcome.HIGHER || verdict.outcome() == Paired.Outcome.LOWER;
    }

    /** NaN without the native parts. */
    static double processorTime(Map<String, Double> metrics) {
        return metrics.getOrDefault("user_time", Double.NaN) + metrics.getOrDefault("system_time", Double.NaN);
    }

    /** A fresh one of the same source. */
    PairedSeries again() {
        return new PairedSeries(source, metric);
    }

    void take(boolean afterFirst) throws IOException {
        source.take(afterFirst).ifPresentOrElse(samples::add, () -> failed = true);
    }

    boolean hasFailed() {
        return failed;
    }

    /** Those that the sampling goes on for. */
    List<Reading> readings() {
        return keys().filter(key -> key.equals(metric) || key.endsWith(":" + metric))
                .map(key -> key.equals(EXEC_TIME) ? runTime() : reading(key, ""))
                .toList();
    }

    Optional<Reading> instructions() {
        return keys().filter(key -> key.equals(INSTRUCTIONS) && metric.equals(EXEC_TIME))
                .map(key -> reading(key, ""))
                .findFirst();
    }

    private Stream<String> keys() {
        return samples.isEmpty() || failed
                ? Stream.empty()
                : samples.get(0).after().keySet().stream()
                        .sorted()
                        .filter(key -> samples.stream()
                                .allMatch(sample -> sample.before().containsKey(key)
                                        && sample.after().containsKey(key)));
    }

    /** Processor time leaves out the wait for a processor, but also a program's own waiting, which must not hide. */
    private Reading runTime() {
        Reading wall = reading(EXEC_TIME, "wall");
        Reading processor = reading(EXEC_TIME, PairedSeries::processorTime, "processor");
        if (source.isThreaded()
                || !Stream.of(processor.before, processor.after)
                        .flatMap(List::stream)
                        .allMatch(time -> time > 0)
                || IntStream.range(0, pairs()).allMatch(pair -> processor.shareOf(wall, pair) < LEAST_BUSY)
                || wall.ratios().spread() <= DISTURBED * processor.ratios().spread()) {
            return wall;
        }
        var waiting = new LogRatios(IntStream.range(0, pairs())
                .mapToDouble(pair -> wall.at(pair) - processor.at(pair))
                .toArray());
        double evidence = Math.abs(waiting.shift()) < LEAST_WAIT ? 0 : waiting.evidence();
        return evidence >= WAITS
                ? wall
                : new Reading(EXEC_TIME, processor.before, processor.after, processor.clock, evidence >= MAY_WAIT);
    }

    private Reading reading(String key, String clock) {
        return reading(key, metrics -> Objects.requireNonNull(metrics.get(key)), clock);
    }

    private Reading reading(String key, Function<Map<String, Double>, Double> value, String clock) {
        return new Reading(
                key,
                samples.stream().map(PairSource.Sample::before).map(value).toList(),
                samples.stream().map(PairSource.Sample::after).map(value).toList(),
                clock,
                false);
    }
}
