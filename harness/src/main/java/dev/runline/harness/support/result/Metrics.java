package dev.runline.harness.support.result;

import dev.runline.harness.support.json.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * What was measured of a test.
 *
 * @param samples each measurement of each metric; times are in seconds and sizes in bytes
 * @param labels facts that are not numbers, such as a binary's hash
 */
public record Metrics(Map<String, List<Double>> samples, Map<String, String> labels) {
    public static final Metrics NONE = new Metrics(Map.of(), Map.of());

    /** From a test's {@code metrics} and {@code samples} in lit's JSON. */
    public static Metrics of(JsonNode test) {
        var metrics = new Metrics(new TreeMap<>(), new TreeMap<>());
        for (String key : List.of("metrics", "samples")) {
            test.get(key).members().forEach((metric, value) -> {
                List<Double> numbers = value.items().stream()
                        .flatMapToDouble(item -> item.number().stream())
                        .filter(Double::isFinite)
                        .boxed()
                        .toList();
                if (!numbers.isEmpty()) {
                    metrics.samples.put(metric, numbers);
                }
                value.string().ifPresent(text -> metrics.labels.put(metric, text));
            });
        }
        return metrics;
    }

    public Metrics withLabel(String name, String value) {
        var more = new TreeMap<>(labels);
        more.put(name, value);
        return new Metrics(samples, more);
    }

    /** The median, which one disturbed run does not move. */
    public OptionalDouble value(String metric) {
        var sorted = new ArrayList<>(samples.getOrDefault(metric, List.of()));
        Collections.sort(sorted);
        int size = sorted.size();
        return size == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of((sorted.get((size - 1) / 2) + sorted.get(size / 2)) / 2);
    }

    public boolean isEmpty() {
        return samples.isEmpty() && labels.isEmpty();
    }
}
