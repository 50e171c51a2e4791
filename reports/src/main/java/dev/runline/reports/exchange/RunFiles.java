package dev.runline.reports.exchange;

import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.results.JmhResults;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.Times;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a run from any file that runline imports. The content says which kind it is. */
public final class RunFiles {
    private RunFiles() {}

    /** {@code machine} is for a file that names none. */
    public static Run read(Path file, String machine) {
        if (SumReader.recognizes(file)) {
            try {
                return of(SumReader.read(file), machine);
            } catch (IllegalArgumentException e) {
                throw BadInputException.in(file, String.valueOf(e.getMessage()));
            }
        }
        return JsonText.read(
                file,
                document -> document.isList()
                        ? of(new ResultFile(JmhResults.of(document), Duration.ZERO, Map.of()), machine)
                        : of(document, machine));
    }

    /** The tests that a result file has as not run, as after {@code --affected}. A run lacks them. */
    public static List<TestName> leftOut(Path file) {
        // A pipe cannot be read twice.
        if (!Files.isRegularFile(file) || SumReader.recognizes(file)) {
            return List.of();
        }
        return JsonText.read(
                file,
                document -> document.isList() || LntReader.recognizes(document)
                        ? List.of()
                        : ResultFile.of(Numerals.in(document)).tests().stream()
                                .filter(test -> test.verdict() == Verdict.SKIPPED)
                                .map(TestRecord::name)
                                .toList());
    }

    /** An LNT report or lit's JSON. Throws {@link IllegalArgumentException} with the place and the cause. */
    public static Run parse(byte[] bytes, String machine) {
        return of(JsonText.parse(bytes), machine);
    }

    private static Run of(JsonNode top, String machine) {
        if (!LntReader.recognizes(top) && !top.has("tests")) {
            throw new IllegalArgumentException("not a result file of runline, lit, LNT or JMH");
        } else if (LntReader.recognizes(top)) {
            // An empty report is how LNT's clients tell of a night that came to nothing.
            return LntReader.read(top);
        }
        Run run = of(ResultFile.of(Numerals.in(top)), machine);
        if (run.tests().isEmpty()) {
            throw new IllegalArgumentException("it has no results");
        }
        return run;
    }

    private static Run of(ResultFile file, String machine) {
        Map<String, String> facts = file.facts();
        Instant start = facts.containsKey("start") ? Times.parse(facts.get("start")) : Instant.now();
        return new Run(
                facts.getOrDefault("machine", machine),
                facts.getOrDefault("commit", ""),
                start,
                start.plus(file.elapsed()),
                facts,
                cutShort(file).stream().toList(),
                List.of(),
                file.tests());
    }

    /** The tests that such a file lacks were not removed, and may well fail. */
    public static Optional<NightlyStep> cutShort(ResultFile file) {
        return Optional.ofNullable(file.facts().get("ending"))
                .filter(ending -> !ending.equals("complete"))
                .map(ending -> new NightlyStep(
                        "testing",
                        NightlyStep.Status.INTERRUPTED,
                        file.elapsed(),
                        "Not every test was run; the ending was '" + ending + "'."));
    }
}
