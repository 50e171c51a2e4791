package dev.runline.reports.results;

import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads what JMH writes with {@code -rf json}, as tests of the suite {@code jmh}. */
public final class JmhResults {
    public static final String SUITE = "jmh";
    private static final Map<String, Double> SECONDS =
            Map.of("ns", 1e-9, "us", 1e-6, "ms", 1e-3, "s", 1.0, "min", 60.0, "hr", 3600.0, "day", 86400.0);

    private JmhResults() {}

    /** Each benchmark has {@code exec_time} in seconds an operation, with a sample for each measured iteration. */
    public static List<TestRecord> read(Path file) {
        return JsonText.read(file, JmhResults::of);
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static List<TestRecord> of(JsonNode document) {
        if (!document.isList() || document.items().isEmpty()) {
            throw new IllegalArgumentException(
                    "no JMH results; they are a list of benchmarks, as JMH writes with -rf json");
        }
        List<JsonNode> entries = document.items();
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).get("benchmark").string().isEmpty()) {
                throw new IllegalArgumentException("entry " + (i + 1) + " names no 'benchmark'");
            }
        }
        Map<String, Long> modes =
                entries.stream().collect(Collectors.groupingBy(JmhResults::name, Collectors.counting()));
        var tests = new LinkedHashMap<String, TestRecord>();
        for (JsonNode entry : entries) {
            String name = name(entry)
                    + (modes.getOrDefault(name(entry), 0L) > 1
                            ? "[" + entry.get("mode").text() + "]"
                            : "");
            var metrics = new Metrics(Map.of("exec_time", samples(name, entry.get("primaryMetric"))), Map.of());
            if (tests.put(name, new TestRecord(new TestName(SUITE, name), Verdict.PASS, Duration.ZERO, "", metrics))
                    != null) {
                throw new IllegalArgumentException("the benchmark " + name + " is there twice");
            }
        }
        return List.copyOf(tests.values());
    }

    private static String name(JsonNode entry) {
        List<String> parameters = entry.get("params").memberTexts().entrySet().stream()
                .map(String::valueOf)
                .sorted()
                .toList();
        return entry.get("benchmark").text() + (parameters.isEmpty() ? "" : "[" + String.join(",", parameters) + "]");
    }

    private static List<Double> samples(String name, JsonNode metric) {
        String unit = metric.get("scoreUnit").string().orElse("null");
        boolean throughput = unit.startsWith("ops/");
        Double seconds = SECONDS.get(throughput ? unit.substring(4) : unit.replaceFirst("/op$", ""));
        if (seconds == null) {
            throw new IllegalArgumentException(
                    "the benchmark " + name + " has the unit '" + unit + "', which is no time or rate");
        }
        List<Double> scores = numbers(metric.get("rawData"));
        scores = scores.isEmpty() ? means(metric.get("rawDataHistogram")) : scores;
        scores = scores.isEmpty() ? numbers(metric.get("score")) : scores;
        if (scores.isEmpty() || scores.stream().anyMatch(score -> !(score > 0 && Double.isFinite(score)))) {
            throw new IllegalArgumentException("the benchmark " + name + " needs scores that are numbers above zero");
        }
        return scores.stream()
                .map(score -> throughput ? seconds / score : seconds * score)
                .toList();
    }

    /** The mode "sample" has a histogram for each iteration of each fork, as pairs of a time and a count. */
    private static List<Double> means(JsonNode forks) {
        return forks.items().stream()
                .flatMap(fork -> fork.items().stream())
                .map(JmhResults::numbers)
                .filter(pairs -> !pairs.isEmpty())
                .map(pairs -> {
                    double time = 0;
                    double count = 0;
                    for (int i = 0; i + 1 < pairs.size(); i += 2) {
                        time += pairs.get(i) * pairs.get(i + 1);
                        count += pairs.get(i + 1);
                    }
                    return time / count;
                })
                .toList();
    }

    /** What is there and is no number becomes NaN, so that it is refused and not passed over. */
    private static List<Double> numbers(JsonNode node) {
        return node.items().stream()
                .flatMap(item -> item.isList()
                        ? numbers(item).stream()
                        : Stream.of(item.number().orElse(Double.NaN)))
                .toList();
    }
}
