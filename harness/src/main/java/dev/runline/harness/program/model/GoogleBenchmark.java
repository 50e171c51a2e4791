package dev.runline.harness.program.model;

import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What a program of Google Benchmark reported.
 *
 * @param benchmarks by name, in the order in which they ran
 */
public record GoogleBenchmark(Map<String, Outcome> benchmarks) {
    public static final String LIBRARY = "-lbenchmark";

    /** The report, in the run's folder. */
    public static final String FILE = "runline-benchmarks.json";

    private static final Map<String, Double> UNITS = Map.of("ns", 1e-9, "us", 1e-6, "ms", 1e-3, "s", 1.0);

    /** {@code seconds} is the processor time of one iteration, if the benchmark passed. */
    public record Outcome(Verdict verdict, String message, double seconds) {}

    /** A program that links the library prints its times, so that only a reference could make its output worth judging. */
    public static Program recognize(Program program, Size size) {
        Expectation expectation = program.expectation();
        if (!program.build().linkFlags().contains(LIBRARY)
                || expectation.reference(size).isPresent()) {
            return program;
        }
        Program.Input input = program.input();
        var arguments = new ArrayList<>(size == Size.SMALL ? List.of("--benchmark_min_time=0.01") : List.<String>of());
        arguments.addAll(input.arguments());
        arguments.addAll(List.of("--benchmark_out=" + FILE, "--benchmark_out_format=json"));
        return program.with(
                program.build(),
                new Program.Input(arguments, input.stdin(), input.data()),
                expectation.with(Expectation.Kind.BENCHMARKS, expectation.tolerance()));
    }

    /** Throws a {@link BadInputException} if the file is not such a report. */
    public static GoogleBenchmark read(Path file) {
        return JsonText.read(file, report -> {
            var runs = new LinkedHashMap<String, List<JsonNode>>();
            for (JsonNode run : report.get("benchmarks").requiredList()) {
                // Of the rows that sum up repetitions, only the median is a time like theirs.
                if (!run.has("aggregate_name")
                        || run.get("aggregate_name").text().equals("median")) {
                    String name =
                            run.get(run.has("run_name") ? "run_name" : "name").requiredText();
                    runs.computeIfAbsent(name, unused -> new ArrayList<>()).add(run);
                }
            }
            var benchmarks = new LinkedHashMap<String, Outcome>();
            runs.forEach((name, rows) -> benchmarks.put(name, outcome(rows)));
            return new GoogleBenchmark(benchmarks);
        });
    }

    private static Outcome outcome(List<JsonNode> rows) {
        for (JsonNode row : rows) {
            if (row.get("error_occurred").isTrue()) {
                return new Outcome(Verdict.FAIL, row.get("error_message").text(), 0);
            }
        }
        JsonNode last = rows.get(rows.size() - 1);
        if (last.get("skipped").isTrue()) {
            return new Outcome(Verdict.UNSUPPORTED, last.get("skip_message").text(), 0);
        }
        Double unit = UNITS.get(last.get("time_unit").text());
        OptionalDouble time = last.get("cpu_time").number();
        if (unit == null || time.isEmpty()) {
            throw new IllegalArgumentException(last.place() + " needs a cpu_time and a time_unit");
        }
        return new Outcome(Verdict.PASS, "", time.getAsDouble() * unit);
    }

    /** The times, each as {@code NAME:exec_time}. */
    public Map<String, Double> metrics() {
        var metrics = new LinkedHashMap<String, Double>();
        benchmarks.forEach((name, outcome) -> {
            if (outcome.verdict() == Verdict.PASS) {
                metrics.put(name + ":exec_time", outcome.seconds());
            }
        });
        return metrics;
    }
}
