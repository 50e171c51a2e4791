package dev.runline.harness.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What was measured of a test.
 *
 * @param samples each measurement of each metric; times are in seconds and sizes in bytes
 * @param labels facts that are not numbers, such as a binary's hash
 */
public record Metrics(Map<String, List<Double>> samples, Map<String, String> labels) {
    public static final Metrics NONE = new Metrics(Map.of(), Map.of());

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
