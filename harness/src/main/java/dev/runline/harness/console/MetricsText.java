package dev.runline.harness.console;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.text.Decimals;
import java.util.Map;
import java.util.TreeMap;

/** The metrics of a test and of its sub-results, in the blocks that lit prints. */
final class MetricsText {
    private static final String STARS = "**********";

    private MetricsText() {}

    static String of(String test, Result result) {
        var text = new StringBuilder();
        if (!result.metrics().isEmpty()) {
            text.append(STARS + " TEST '" + test + "' RESULTS " + STARS + "\n");
            values(result.metrics()).forEach((name, value) -> text.append(name + ": " + value + "\n"));
            text.append(STARS).append('\n');
        }
        new TreeMap<>(result.parts()).forEach((name, part) -> {
            if (!part.metrics().isEmpty()) {
                text.append("*** MICRO-TEST: ").append(name).append('\n');
                values(part.metrics()).forEach((metric, value) -> text.append("    " + metric + ":  " + value + "\n"));
            }
        });
        return text.toString();
    }

    private static Map<String, String> values(Metrics metrics) {
        var values = new TreeMap<String, String>();
        metrics.labels().forEach((name, label) -> values.put(name, Json.compact(label)));
        for (String name : metrics.samples().keySet()) {
            double value = metrics.value(name).orElseThrow();
            values.put(name, Decimals.fixed(value, value == Math.rint(value) ? 0 : 4));
        }
        return values;
    }
}
