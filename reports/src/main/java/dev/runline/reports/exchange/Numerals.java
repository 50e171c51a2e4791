package dev.runline.reports.exchange;

import dev.runline.harness.support.json.JsonNode;
import dev.runline.reports.runs.Measure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Numbers that a script wrote in quotes. In lit's JSON text is a label, and a slowdown in a label would go unseen. */
final class Numerals {
    private Numerals() {}

    /** The same document, with numbers for the metrics whose names say that they are numbers. */
    static JsonNode in(JsonNode top) {
        return new JsonNode(
                members(
                        top.value(),
                        (key, value) -> key.equals("tests") && value instanceof List<?> tests
                                ? tests.stream().map(Numerals::test).toList()
                                : value),
                "");
    }

    private static Object test(Object test) {
        return members(
                test,
                (key, value) ->
                        key.equals("metrics") || key.equals("samples") ? members(value, Numerals::metric) : value);
    }

    private static Object metric(String name, Object value) {
        if (value instanceof List<?> samples) {
            return samples.stream().map(sample -> metric(name, sample)).toList();
        } else if (value instanceof String text && Measure.of(name).kind() != Measure.Kind.OTHER) {
            try {
                return Double.valueOf(text);
            } catch (NumberFormatException e) {
                throw new IllegalArgumentException("the metric '" + name + "' must be a number, not '" + text + "'", e);
            }
        }
        return value;
    }

    private static Object members(Object value, BiFunction<String, Object, Object> change) {
        if (!(value instanceof Map<?, ?> object)) {
            return value;
        }
        var changed = new LinkedHashMap<Object, Object>();
        object.forEach((key, member) -> changed.put(key, change.apply(key.toString(), member)));
        return changed;
    }
}
