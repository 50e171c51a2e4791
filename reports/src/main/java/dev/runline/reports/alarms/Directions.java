package dev.runline.reports.alarms;

import dev.runline.reports.alarms.Change.Judgement;
import dev.runline.reports.runs.Measure;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Which way each metric is better. A declaration comes before what the metric's name says.
 *
 * @param higherIsBetter by a metric's name, with or without its method
 */
public record Directions(Map<String, Boolean> higherIsBetter) {
    public static final Directions NONE = new Directions(Map.of());
    /** The facts of a run that declare directions, each as names with commas between. */
    public static final String HIGHER = "higher_is_better";

    public static final String LOWER = "lower_is_better";

    public static Directions of(List<String> higher, List<String> lower) {
        var declared = new HashMap<String, Boolean>();
        higher.forEach(name -> declared.put(name.strip(), true));
        lower.forEach(name -> declared.put(name.strip(), false));
        declared.remove("");
        return new Directions(declared);
    }

    /** These, and behind them what a run's facts declare. */
    public Directions backedBy(Map<String, String> facts) {
        var declared = new HashMap<>(of(names(facts, HIGHER), names(facts, LOWER)).higherIsBetter);
        declared.keySet().removeIf(this::declares);
        declared.putAll(higherIsBetter);
        return new Directions(declared);
    }

    public static boolean isNameOf(String name, String metric) {
        return metric.equals(name) || metric.endsWith("." + name);
    }

    boolean declares(String metric) {
        return declared(metric).isPresent();
    }

    /** What a real change of the metric is. */
    Judgement judge(String metric, boolean rose) {
        return declared(metric)
                .or(() -> byName(metric))
                .map(higher -> higher == rose ? Judgement.IMPROVED : Judgement.REGRESSED)
                .orElse(Judgement.CHANGED);
    }

    private Optional<Boolean> declared(String metric) {
        return higherIsBetter.keySet().stream()
                .filter(name -> isNameOf(name, metric))
                .max(Comparator.comparingInt(String::length))
                .map(higherIsBetter::get);
    }

    private static Optional<Boolean> byName(String metric) {
        Measure.Kind kind = Measure.of(metric).kind();
        if (kind != Measure.Kind.OTHER) {
            return Optional.of(kind == Measure.Kind.SCORE);
        }
        // Google Benchmark's own names.
        if (isNameOf("items_per_second", metric) || isNameOf("bytes_per_second", metric)) {
            return Optional.of(true);
        }
        return isNameOf("real_time", metric) || isNameOf("cpu_time", metric) ? Optional.of(false) : Optional.empty();
    }

    private static List<String> names(Map<String, String> facts, String key) {
        return List.of(facts.getOrDefault(key, "").split(",", -1));
    }
}
