package dev.runline.reports.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.runline.harness.run.Version;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Writes lit's JSON a test at a time, so that no run is too large for it. */
final class JsonWriter {
    /** Raised when a reader of an earlier version could misread a file. */
    public static final int FORMAT_VERSION = 1;

    private final JsonGenerator json;

    public JsonWriter(OutputStream out) throws IOException {
        json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
        json.writeStartObject();
        json.writeNumberField("runline_format", FORMAT_VERSION);
        version(json);
        json.writeArrayFieldStart("tests");
    }

    static void version(JsonGenerator json) throws IOException {
        json.writeArrayFieldStart("__version__");
        for (String part : Version.text().split("[.-]", -1)) {
            if (Character.isDigit(part.charAt(0))) {
                json.writeNumber(Integer.parseInt(part));
            }
        }
        json.writeEndArray();
    }

    public void add(TestRecord test) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", Utf8.printable(test.name().toString()));
        json.writeStringField("code", Utf8.printable(test.code().name()));
        if (test.code().isCustom()) {
            json.writeStringField("verdict", test.verdict().name());
        }
        if (test.isSubResult()) {
            json.writeStringField(
                    TestRecord.PART_OF, Utf8.printable(test.metrics().labels().getOrDefault(TestRecord.PART_OF, "")));
        }
        if (test.metrics().labels().containsKey(TestRecord.REASON)) {
            json.writeStringField("reason", Utf8.printable(test.reason()));
        }
        json.writeNumberField("elapsed", Decimals.seconds(test.elapsed()));
        json.writeStringField("output", Utf8.printable(test.output()));
        metrics(test.metrics());
        json.writeEndObject();
    }

    /** lit's readers want one value for each metric, so that is the median, and every sample goes beside it. */
    private void metrics(Metrics metrics) throws IOException {
        var repeated = new TreeMap<String, List<Double>>();
        json.writeObjectFieldStart("metrics");
        for (var metric : new TreeMap<>(metrics.samples()).entrySet()) {
            json.writeFieldName(metric.getKey());
            number(metrics.value(metric.getKey()).orElseThrow());
            if (metric.getValue().size() > 1) {
                repeated.put(metric.getKey(), metric.getValue());
            }
        }
        var labels = new TreeMap<>(metrics.labels());
        labels.keySet().removeAll(Set.of(TestRecord.CODE, TestRecord.PART_OF, TestRecord.REASON));
        for (var label : labels.entrySet()) {
            json.writeStringField(label.getKey(), Utf8.printable(label.getValue()));
        }
        json.writeEndObject();
        if (!repeated.isEmpty()) {
            json.writeObjectFieldStart("samples");
            for (var metric : repeated.entrySet()) {
                json.writeArrayFieldStart(metric.getKey());
                for (double sample : metric.getValue()) {
                    number(sample);
                }
                json.writeEndArray();
            }
            json.writeEndObject();
        }
    }

    private void number(double value) throws IOException {
        if (value == (long) value) {
            json.writeNumber((long) value);
        } else {
            json.writeNumber(value);
        }
    }

    /** {@code facts} become keys of the top object. */
    public void finish(Duration elapsed, Map<String, String> facts) throws IOException {
        json.writeEndArray();
        json.writeNumberField("elapsed", Decimals.seconds(elapsed));
        json.writeObjectFieldStart("run");
        for (var fact : new TreeMap<>(facts).entrySet()) {
            json.writeStringField(fact.getKey(), Utf8.printable(fact.getValue()));
        }
        json.writeEndObject();
        json.writeEndObject();
        json.writeRaw('\n');
        json.flush();
    }
}
