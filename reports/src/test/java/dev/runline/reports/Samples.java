package dev.runline.reports;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.Run;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Seeded runs for tests. */
public final class Samples {
    public static final Instant FIRST_NIGHT = Instant.parse("2024-01-01T02:00:00Z");
    /** Text that must stay text in a page, a spreadsheet, a query and a path. */
    public static final String AWKWARD = "=1+1 </script><img src=x onerror=\"window.ran=1\"> ../../x '; -- é";

    private static final List<String> PROGRAMS =
            List.of("nbody", "sieve", "matmul", "queens", "huffman", "raytrace", "fft", "hashmap");
    private static final List<String> METHODS = List.of("native", "llc", "jit");

    private Samples() {}

    public static TestRecord result(String name, Verdict verdict) {
        return new TestRecord(
                TestName.parse(name),
                verdict,
                Duration.ofMillis(12),
                verdict.isFailure() ? "output of " + name : "",
                Metrics.NONE);
    }

    public static TestRecord measured(String name, String metric, double... samples) {
        return measured(name, Map.of(metric, Arrays.stream(samples).boxed().toList()), Map.of());
    }

    public static TestRecord measured(String name, Map<String, List<Double>> samples, Map<String, String> labels) {
        return new TestRecord(
                TestName.parse(name), Verdict.PASS, Duration.ofMillis(1234), "", new Metrics(samples, labels));
    }

    public static Run run(int night, TestRecord... tests) {
        return run("box", commit(night), night, List.of(tests));
    }

    public static Run run(String machine, String commit, int night, List<TestRecord> tests) {
        Instant start = FIRST_NIGHT.plus(Duration.ofDays(night));
        List<Commit> commits = List.of(new Commit(commit, "Test Author", "Change of night " + night));
        return new Run(
                machine,
                commit,
                start,
                start.plusSeconds(754),
                Map.of("start", start.toString()),
                List.of(),
                commits,
                tests);
    }

    public static String commit(int night) {
        return Json.digest(night).substring(0, 40);
    }

    /** Normal noise, and with the given chance a sample that is 10 to 50% too slow. */
    public static List<Double> timings(Random random, double level, double noise, int count, double outliers) {
        return Stream.generate(() -> level
                        * (1 + noise * random.nextGaussian())
                        * (random.nextDouble() < outliers ? 1.1 + 0.4 * random.nextDouble() : 1))
                .limit(count)
                .toList();
    }

    /** Programs with all that {@code programs} measures. From night {@code step}, one in 50 is 12% slower by llc. */
    public static List<TestRecord> programs(int count, int night, int step) {
        var random = new Random(night * 7919L + 1);
        var tests = new ArrayList<TestRecord>();
        for (int i = 0; i < count; i++) {
            var samples = new TreeMap<String, List<Double>>();
            var labels = new TreeMap<String, String>();
            for (String method : METHODS) {
                boolean slowed = method.equals("llc") && i % 50 == 0 && night >= step;
                double level = (0.2 + i * 37 % 23 * 0.11)
                        * (1 + METHODS.indexOf(method) * (i * 5 % 7 - 2) * 0.03)
                        * (slowed ? 1.12 : 1);
                samples.put(method + ".exec_time", timings(random, level, 0.01, 5, 0.03));
                samples.put(method + ".compile_time", timings(random, 0.3 + i % 5 * 0.2, 0.02, 1, 0));
                samples.put(method + ".peak_memory", timings(random, 3e7, 0.002, 1, 0));
                samples.put(method + ".text_size", List.of(9000.0 + i));
                labels.put(
                        method + ".hash",
                        commit(method.equals("native") ? i : i + 100_000 * night)
                                .substring(0, 16));
                labels.put(method + ".status", "PASS");
            }
            tests.add(measured(
                    "test-suite :: SingleSource/" + PROGRAMS.get(i % PROGRAMS.size())
                            + (i < PROGRAMS.size() ? "" : "-" + i),
                    samples,
                    labels));
        }
        return tests;
    }

    public static Run night(int night, int programs, int step) {
        return run("box", commit(night), night, programs(programs, night, step));
    }
}
