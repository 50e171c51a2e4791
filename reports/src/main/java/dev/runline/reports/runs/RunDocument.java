package dev.runline.reports.runs;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.results.ResultFile;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A whole run as JSON, with nothing lost. The names of these records' components are stored, so they stay. */
public final class RunDocument {
    /** Raised when a reader of an earlier version could misread a document. */
    private static final int VERSION = 1;

    private static final ObjectMapper MAPPER =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private record Step(String name, NightlyStep.Status status, long milliseconds, String log) {}

    private record Test(
            String name,
            Verdict code,
            double elapsed,
            String output,
            Map<String, String> metrics,
            Map<String, List<Double>> samples) {}

    private RunDocument() {}

    public static Map<String, Object> write(Run run) {
        Map<String, Object> document = Json.of("version", VERSION, "start", run.start(), "end", run.end());
        document.putAll(content(run));
        return document;
    }

    /** What tells one run from another. The start is left out, since a file without one gets the time of its import. */
    public static String digest(Run run) {
        return Json.digest(content(run));
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static Run read(JsonNode document) {
        if (document.get("version").number().orElse(Double.MAX_VALUE) > VERSION) {
            throw new IllegalArgumentException("written by a newer runline; upgrade to read it");
        }
        return new Run(
                document.get("machine").requiredText(),
                document.get("commit").requiredText(),
                Times.parse(document.get("start").requiredText()),
                Times.parse(document.get("end").requiredText()),
                document.get("facts").requiredObject().memberTexts(),
                records(document.get("steps"), Step.class).stream()
                        .map(step -> new NightlyStep(
                                step.name(), step.status(), Duration.ofMillis(step.milliseconds()), step.log()))
                        .toList(),
                records(document.get("commits"), Commit.class),
                ResultFile.of(document).tests());
    }

    private static <T extends Record> List<T> records(JsonNode list, Class<T> type) {
        return list.requiredList().stream()
                .map(item -> {
                    Stream.of(type.getRecordComponents())
                            .forEach(component -> item.get(component.getName()).requiredText());
                    return MAPPER.convertValue(item.memberTexts(), type);
                })
                .toList();
    }

    private static Map<String, Object> content(Run run) {
        Stream<Step> steps = run.steps().stream()
                .map(step -> new Step(step.name(), step.status(), step.elapsed().toMillis(), step.log()));
        Stream<Test> tests = run.tests().stream()
                .map(test -> new Test(
                        test.name().toString(),
                        test.verdict(),
                        Decimals.seconds(test.elapsed()),
                        test.output(),
                        test.metrics().labels(),
                        test.metrics().samples()));
        Map<String, Object> content = Json.of("machine", run.machine(), "commit", run.commit(), "facts", run.facts());
        content.put("steps", steps.map(Json::members).toList());
        content.put("commits", run.commits().stream().map(Json::members).toList());
        content.put("tests", tests.map(Json::members).toList());
        return content;
    }
}
