package dev.runline.reports.history;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Measure;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One test over a row of runs. Everything is indexed by the run's place in that row. */
public final class Track {
    private final long id;
    private final TestName name;
    private final @Nullable Verdict[] verdicts;
    private final Map<String, Series> series = new HashMap<>();
    private final Map<String, long[]> hashes = new HashMap<>();

    /** A metric's median and extremes, in floats to halve the memory; NaN where a run lacks it. */
    public static final class Series {
        private final float[] values;

        private Series(int runs) {
            values = new float[3 * runs];
            Arrays.fill(values, Float.NaN);
        }

        public float low(int run) {
            return values[3 * run];
        }

        public float median(int run) {
            return values[3 * run + 1];
        }

        public float high(int run) {
            return values[3 * run + 2];
        }

        /** The runs that have a value above zero, and so a logarithm. */
        public int[] measuredRuns() {
            var runs = new int[values.length / 3];
            int count = 0;
            for (int run = 0; run < runs.length; run++) {
                if (median(run) > 0 && Float.isFinite(median(run))) {
                    runs[count++] = run;
                }
            }
            return Arrays.copyOf(runs, count);
        }

        public double[] logMedians(int[] runs) {
            var logs = new double[runs.length];
            for (int i = 0; i < runs.length; i++) {
                logs[i] = Math.log(median(runs[i]));
            }
            return logs;
        }
    }

    Track(long id, TestName name, int runs) {
        this.id = id;
        this.name = name;
        verdicts = new Verdict[runs];
    }

    public long id() {
        return id;
    }

    public TestName name() {
        return name;
    }

    public Optional<Verdict> verdict(int run) {
        return Optional.ofNullable(verdicts[run]);
    }

    /** Whether it failed in any of the row's first runs. */
    public boolean failedAmong(int runs) {
        return Arrays.stream(verdicts, 0, runs).anyMatch(verdict -> verdict != null && verdict.isFailure());
    }

    public Map<String, Series> series() {
        return Collections.unmodifiableMap(series);
    }

    /** Whether both runs have this hash label, and it is the same. */
    public boolean hasSameHash(String label, int run, int otherRun) {
        long[] byRun = hashes.get(label);
        return byRun != null && byRun[run] != 0 && byRun[run] == byRun[otherRun];
    }

    /** Whether both runs ran the same binaries by every method. */
    public boolean hasSameBinaries(int run, int otherRun) {
        return hashes.values().stream().anyMatch(byRun -> byRun[run] != 0)
                && hashes.values().stream().allMatch(byRun -> byRun[run] == byRun[otherRun]);
    }

    /** Whether the result adds to any series. */
    public static boolean keepsAny(TestRecord test) {
        return test.metrics().samples().keySet().stream().anyMatch(metric -> keeps(metric, test.verdict()));
    }

    /** A program that failed may have stopped early. Only a metric with a method was verified by itself. */
    private static boolean keeps(String metric, Verdict verdict) {
        return !verdict.isFailure() || !Measure.of(metric).method().isEmpty();
    }

    Measurements.Sink at(int run, Verdict verdict) {
        verdicts[run] = verdict;
        return new Measurements.Sink() {
            @Override
            public void samples(String metric, double[] values) {
                if (values.length == 0 || !keeps(metric, verdict)) {
                    return;
                }
                Series into = series.get(metric);
                if (into == null) {
                    into = new Series(verdicts.length);
                    series.put(metric, into);
                }
                Arrays.sort(values);
                into.values[3 * run] = (float) values[0];
                into.values[3 * run + 1] = (float) ((values[(values.length - 1) / 2] + values[values.length / 2]) / 2);
                into.values[3 * run + 2] = (float) values[values.length - 1];
            }

            @Override
            public void label(String label, String value) {
                if (label.endsWith("hash") && !value.isEmpty()) {
                    long fingerprint = 1;
                    for (int i = 0; i < value.length(); i++) {
                        fingerprint = fingerprint * 1_000_003 + value.charAt(i);
                    }
                    hashes.computeIfAbsent(label, key -> new long[verdicts.length])[run] = fingerprint;
                }
            }
        };
    }
}
