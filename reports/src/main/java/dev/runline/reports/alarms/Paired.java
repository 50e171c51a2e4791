package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The verdict on a metric whose two sides were measured in turns. It is kept as a label of the later side's test, so it
 * goes wherever the run goes.
 *
 * @param before the median
 * @param low the interval of {@code ratio}, with {@code high}; NaN if there is none. For {@code SAME} it is the bound
 * @param clock what was read, such as "wall", "processor" or "instructions"; empty if the metric's name says it all
 * @param against the baseline's name, if it is not the run before
 * @param q the lowest false discovery rate at which this would be an alarm; NaN if it was not tested
 */
public record Paired(
        Outcome outcome,
        double before,
        double after,
        double ratio,
        double low,
        double high,
        String clock,
        String against,
        double q) {
    private static final String SUFFIX = ".paired";

    public Paired(
            Outcome outcome,
            double before,
            double after,
            double ratio,
            double low,
            double high,
            String clock,
            String against) {
        this(outcome, before, after, ratio, low, high, clock, against, Double.NaN);
    }

    /** Of the later side. For a time, {@code HIGHER} is slower. */
    public enum Outcome {
        HIGHER,
        LOWER,
        SAME,
        SAME_BINARY,
        CANNOT_TELL
    }

    /** The test with this verdict on one of its metrics, such as {@code llc.exec_time}. */
    public TestRecord addTo(TestRecord test, String metric) {
        String text = outcome + ";" + before + ";" + after + ";" + ratio + ";" + low + ";" + high + ";" + q + ";"
                + clock + ";" + against;
        return new TestRecord(
                test.name(),
                test.verdict(),
                test.elapsed(),
                test.output(),
                test.metrics().withLabel(metric + SUFFIX, text));
    }

    public static boolean isLabel(String name) {
        return name.endsWith(SUFFIX);
    }

    /** By metric. A label that is no verdict is left out, and its metric is then judged by its samples. */
    static Map<String, Paired> in(TestRecord test) {
        var found = new TreeMap<String, Paired>();
        test.metrics().labels().forEach((name, text) -> {
            if (isLabel(name)) {
                parse(text).ifPresent(paired -> found.put(name.substring(0, name.length() - SUFFIX.length()), paired));
            }
        });
        return found;
    }

    private static Optional<Paired> parse(String text) {
        String[] fields = text.split(";", 9);
        if (fields.length < 9) {
            return Optional.empty();
        }
        try {
            double[] numbers =
                    Arrays.stream(fields, 1, 7).mapToDouble(Double::parseDouble).toArray();
            return Optional.of(new Paired(
                    Outcome.valueOf(fields[0]),
                    numbers[0],
                    numbers[1],
                    numbers[2],
                    numbers[3],
                    numbers[4],
                    fields[7],
                    fields[8],
                    numbers[5]));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    Change change(TestName test, String metric, Directions directions) {
        Change.Judgement judgement = switch (outcome) {
            case HIGHER, LOWER -> directions.judge(metric, outcome == Outcome.HIGHER);
            case SAME -> Change.Judgement.UNCHANGED;
            case SAME_BINARY -> Change.Judgement.SAME_BINARY;
            case CANNOT_TELL -> Change.Judgement.CANNOT_TELL;
        };
        Change.Basis basis =
                low == high && Measure.of(metric).kind() == Measure.Kind.SIZE ? Change.Basis.EXACT : Change.Basis.PAIRS;
        return new Change(test, metric, judgement, basis, before, after, ratio, low, high, q, 1, clock, against);
    }
}
