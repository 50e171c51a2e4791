package dev.runline.reports.results;

import dev.runline.harness.files.AtomicFile;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.settings.JsonValues;
import dev.runline.harness.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A file of lit's JSON, ours or lit's own.
 *
 * @param facts what runline adds about the run, such as its start and its shard
 */
public record ResultFile(List<TestRecord> tests, Duration elapsed, Map<String, String> facts) {
    /** Throws {@link BadInputException} with the place of what is wrong. */
    public static ResultFile read(Path file) {
        return JsonText.read(file, ResultFile::of);
    }

    /** From what {@link JsonValues} read. Throws {@link IllegalArgumentException} with the cause. */
    public static ResultFile of(Object document) {
        Map<?, ?> top = object(document);
        if (top.get("runline_format") instanceof Number format && format.doubleValue() > JsonWriter.FORMAT_VERSION) {
            throw new IllegalArgumentException(
                    "written in format " + format + " by a newer runline; upgrade to read it");
        }
        if (!(top.get("tests") instanceof List<?> entries)) {
            throw new IllegalArgumentException("not a result file: it has no list of 'tests'");
        }
        var tests = new ArrayList<TestRecord>();
        for (Object entry : entries) {
            tests.add(test(object(entry), "tests[" + tests.size() + "]"));
        }
        var facts = new TreeMap<String, String>();
        object(top.get("run")).forEach((name, value) -> facts.put(name.toString(), value.toString()));
        return new ResultFile(tests, seconds(top.get("elapsed")), facts);
    }

    public void write(Path file) {
        try (var atomic = new AtomicFile(file)) {
            var writer = new JsonWriter(atomic.stream());
            for (TestRecord test : tests) {
                writer.add(test);
            }
            writer.finish(elapsed, facts);
            atomic.commit();
        } catch (IOException e) {
            throw BadInputException.in(file, "write the results", e);
        }
    }

    private static TestRecord test(Map<?, ?> entry, String place) {
        if (!(entry.get("name") instanceof String name) || !(entry.get("code") instanceof String code)) {
            throw new IllegalArgumentException(place + " needs a 'name' and a 'code'");
        }
        var samples = new TreeMap<String, List<Double>>();
        var labels = new TreeMap<String, String>();
        for (String key : List.of("metrics", "samples")) {
            object(entry.get(key)).forEach((metric, value) -> {
                List<Double> numbers = (value instanceof List<?> list ? list : List.of(value))
                        .stream()
                                .filter(Number.class::isInstance)
                                .map(each -> ((Number) each).doubleValue())
                                .filter(Double::isFinite)
                                .toList();
                if (!numbers.isEmpty()) {
                    samples.put(metric.toString(), numbers);
                } else if (value instanceof String text) {
                    labels.put(metric.toString(), text);
                }
            });
        }
        String output = entry.get("output") instanceof String text ? text : "";
        return new TestRecord(
                TestName.parse(name),
                verdict(code, place),
                seconds(entry.get("elapsed")),
                output,
                new Metrics(samples, labels));
    }

    private static Verdict verdict(String code, String place) {
        return switch (code) {
            // llvm-test-suite's code for a program that did not build, and lit's for a failed test that it rewrote.
            case "NOEXE", "FIXED" -> Verdict.FAIL;
            case "NOCHANGE" -> Verdict.PASS;
            default ->
                Arrays.stream(Verdict.values())
                        .filter(verdict -> verdict.name().equals(code))
                        .findFirst()
                        .orElseThrow(
                                () -> new IllegalArgumentException(place + " has the unknown code '" + code + "'"));
        };
    }

    private static Map<?, ?> object(@Nullable Object value) {
        return value instanceof Map<?, ?> map ? map : Map.of();
    }

    private static Duration seconds(@Nullable Object value) {
        return value instanceof Number number && number.doubleValue() > 0
                ? Duration.ofNanos(Math.round(number.doubleValue() * 1e9))
                : Duration.ZERO;
    }
}
