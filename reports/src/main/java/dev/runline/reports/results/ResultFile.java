package dev.runline.reports.results;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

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

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static ResultFile of(JsonNode top) {
        if (top.get("runline_format").number().orElse(0) > JsonWriter.FORMAT_VERSION) {
            throw new IllegalArgumentException("written in format "
                    + top.get("runline_format").value() + " by a newer runline; upgrade to read it");
        } else if (!top.get("tests").isList()) {
            throw new IllegalArgumentException("not a result file: it has no list of 'tests'");
        }
        return new ResultFile(
                top.get("tests").items().stream().map(ResultFile::test).toList(),
                top.get("elapsed").seconds(),
                top.get("run").memberTexts());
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

    private static TestRecord test(JsonNode entry) {
        if (entry.get("name").string().isEmpty() || entry.get("code").string().isEmpty()) {
            throw new IllegalArgumentException(entry.place() + " needs a 'name' and a 'code'");
        }
        ResultCode code = ResultCode.named(entry.get("code").text());
        if (entry.has("verdict")) {
            code = new ResultCode(
                    code.name(), ResultCode.named(entry.get("verdict").text()).verdict(), code.label());
        }
        Metrics metrics = entry.get("reason")
                .string()
                .map(reason -> Metrics.of(entry).withLabel(TestRecord.REASON, reason))
                .orElseGet(() -> Metrics.of(entry));
        return TestRecord.of(
                TestName.parse(entry.get("name").text()),
                code,
                entry.get("elapsed").seconds(),
                entry.get("output").text(),
                entry.get(TestRecord.PART_OF)
                        .string()
                        .map(test -> metrics.withLabel(TestRecord.PART_OF, test))
                        .orElse(metrics));
    }
}
