package dev.runline.reports.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what JMH writes with {@code -rf json}, as tests of the suite {@code jmh}. */
public final class JmhResults {
    public static final String SUITE = "jmh";
    private static final Map<String, Double> SECONDS =
            Map.of("ns", 1e-9, "us", 1e-6, "ms", 1e-3, "s", 1.0, "min", 60.0, "hr", 3600.0, "day", 86400.0);

    private JmhResults() {}

    /** Whether a JSON file is a list, as JMH's is, and not an object, as lit's is. */
    public static boolean recognizes(Path file) {
        try (JsonParser parser = new JsonFactory().createParser(file.toFile())) {
            return parser.nextToken() == JsonToken.START_ARRAY;
        } catch (IOException notJson) {
            return false;
        }
    }

    /** Each benchmark has {@code exec_time} in seconds an operation, with a sample for each measured iteration. */
    public static List<TestRecord> read(Path file) {
        return JsonText.read(file, JmhResults::of);
    }

    /** From what {@link JsonText} read. Throws {@link IllegalArgumentException} with the cause. */
    public static List<TestRecord> of(Object document) {
        List<Map<?, ?>> entries = entries(document);
        Map<String, Long> modes =
                entries.stream().collect(Collectors.groupingBy(JmhResults::name, Collectors.counting()));
        var tests = new LinkedHashMap<String, TestRecord>();
        for (Map<?, ?> entry : entries) {
            String name = name(entry) + (modes.getOrDefault(name(entry), 0L) > 1 ? "[" + entry.get("mode") + "]" : "");
            var metrics = new Metrics(Map.of("exec_time", samples(name, entry)), Map.of());
            if (tests.put(name, new TestRecord(new TestName(SUITE, name), Verdict.PASS, Duration.ZERO, "", metrics))
                    != null) {
                throw new IllegalArgumentException("the benchmark " + name + " is there twice");
            }
        }
        return List.copyOf(tests.values());
    }

    private static List<Map<?, ?>> entries(Object document) {
        if (!(document instanceof List<?> items) || items.isEmpty()) {
            throw new IllegalArgumentException(
                    "no JMH results; they are a list of benchmarks, as JMH writes with -rf json");
        }
        var entries = new ArrayList<Map<?, ?>>();
        for (Object item : items) {
            if (!(item instanceof Map<?, ?> entry) || !(entry.get("benchmark") instanceof String)) {
                throw new IllegalArgumentException("entry " + (entries.size() + 1) + " names no 'benchmark'");
            }
            entries.add(entry);
        }
        return entries;
    }

    private static String name(Map<?, ?> entry) {
        String parameters = entry.get("params") instanceof Map<?, ?> given && !given.isEmpty()
                ? given.entrySet().stream().map(String::valueOf).sorted().collect(Collectors.joining(",", "[", "]"))
                : "";
        return entry.get("benchmark") + parameters;
    }

    private static List<Double> samples(String name, Map<?, ?> entry) {
        Map<?, ?> metric = entry.get("primaryMetric") instanceof Map<?, ?> primary ? primary : Map.of();
        String unit = String.valueOf(metric.get("scoreUnit"));
        boolean throughput = unit.startsWith("ops/");
        Double seconds = SECONDS.get(throughput ? unit.substring(4) : unit.replaceFirst("/op$", ""));
        if (seconds == null) {
            throw new IllegalArgumentException(
                    "the benchmark " + name + " has the unit '" + unit + "', which is no time or rate");
        }
        List<Double> scores = numbers(metric.get("rawData")).toList();
        scores = scores.isEmpty() ? means(metric.get("rawDataHistogram")) : scores;
        scores = scores.isEmpty() ? numbers(metric.get("score")).toList() : scores;
        if (scores.isEmpty() || scores.stream().anyMatch(score -> !(score > 0 && Double.isFinite(score)))) {
            throw new IllegalArgumentException("the benchmark " + name + " needs scores that are numbers above zero");
        }
        return scores.stream()
                .map(score -> throughput ? seconds / score : seconds * score)
                .toList();
    }

    /** The mode "sample" has a histogram for each iteration of each fork, as pairs of a time and a count. */
    private static List<Double> means(@Nullable Object forks) {
        return items(forks)
                .flatMap(JmhResults::items)
                .map(histogram -> numbers(histogram).toList())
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

    private static Stream<Object> items(@Nullable Object value) {
        return value instanceof List<?> list ? List.<Object>copyOf(list).stream() : Stream.empty();
    }

    /** What is there and is no number becomes NaN, so that it is refused and not passed over. */
    private static Stream<Double> numbers(@Nullable Object value) {
        return value == null || value instanceof List
                ? items(value).flatMap(JmhResults::numbers)
                : Stream.of(value instanceof Number number ? number.doubleValue() : Double.NaN);
    }
}
