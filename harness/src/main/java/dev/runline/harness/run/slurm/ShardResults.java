package dev.runline.harness.run.slurm;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Shard;
import dev.runline.harness.run.Summary;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A shard's results on their way to the runline that submitted it: a line of JSON for each test, and one for the end. */
final class ShardResults implements Listener {
    /** How the shard's run ended, and how many of its tests it did not get to. */
    record End(Summary.Ending ending, int notRun, boolean hadErrors) {}

    private final Path file;
    private final String node;
    private final Diagnostics diagnostics;
    private int reported;

    ShardResults(Path file, String node, Diagnostics diagnostics) {
        this.file = file;
        this.node = node;
        this.diagnostics = diagnostics;
    }

    @Override
    public void on(Event event) throws IOException {
        if (event instanceof Event.RunStarted started) {
            reported = -started.plan().tests().size();
            Files.write(file, new byte[0]);
        } else if (event instanceof Event.TestFinished finished) {
            reported++;
            Result result = finished.result().withElapsed(finished.elapsed());
            append(Json.of(
                    "test",
                    ShardFolder.key(finished.test()),
                    "result",
                    write(result.with(result.metrics().withLabel(Shard.NODE, node)))));
        } else if (event instanceof Event.RunFinished finished) {
            append(Json.members(new End(finished.summary().ending(), -reported, diagnostics.errors() > 0)));
        }
    }

    private void append(Object line) throws IOException {
        Files.write(file, Utf8.encode(Json.compact(line) + "\n"), StandardOpenOption.APPEND);
    }

    /** Adds the results to {@code byKey}, and returns the end if the shard got there. */
    static Optional<End> read(Path file, Map<String, Deque<Result>> byKey) throws IOException {
        String text = Utf8.decode(Files.readAllBytes(file));
        for (String line : TextFile.lines(text.substring(0, text.lastIndexOf('\n') + 1))) {
            JsonNode entry = JsonText.parse(line);
            if (entry.has("ending")) {
                return Optional.of(new End(
                        Summary.Ending.valueOf(entry.get("ending").text()),
                        entry.get("notRun").integer().orElseThrow(),
                        entry.get("hadErrors").isTrue()));
            }
            byKey.computeIfAbsent(entry.get("test").text(), key -> new ArrayDeque<>())
                    .add(read(entry.get("result")));
        }
        return Optional.empty();
    }

    private static Object write(Result result) {
        Map<String, Object> entry =
                Json.of("code", Json.members(result.code()), "output", result.output(), "notes", result.notes());
        entry.put("metrics", result.metrics().labels());
        entry.put("samples", result.metrics().samples());
        entry.put("attempts", Json.members(result.attempts()));
        result.elapsed().ifPresent(time -> entry.put("elapsed", Decimals.seconds(time)));
        result.failure().ifPresent(failure -> {
            Map<String, Object> members = Json.members(failure);
            members.put(
                    "exit",
                    failure.exit().stream()
                            .flatMap(exit -> Stream.of(exit.code(), exit.signal()))
                            .toList());
            entry.put("failure", members);
        });
        var parts = new LinkedHashMap<String, Object>();
        result.parts().forEach((name, part) -> parts.put(name, write(part)));
        entry.put("parts", parts);
        return entry;
    }

    private static Result read(JsonNode entry) {
        var parts = new LinkedHashMap<String, Result>();
        entry.get("parts").members().forEach((name, part) -> parts.put(name, read(part)));
        JsonNode failure = entry.get("failure");
        List<Integer> exit =
                failure.get("exit").texts().stream().map(Integer::valueOf).toList();
        return new Result(
                new ResultCode(
                        entry.get("code").get("name").text(),
                        Verdict.valueOf(entry.get("code").get("verdict").text()),
                        entry.get("code").get("label").text()),
                entry.get("output")::text,
                entry.get("notes").texts(),
                Metrics.of(entry),
                new Result.Attempts(
                        entry.get("attempts").get("used").integer().orElse(1),
                        entry.get("attempts").get("allowed").integer().orElse(1)),
                failure.isNull()
                        ? Optional.empty()
                        : Optional.of(new Failure(
                                Path.of(failure.get("file").text()),
                                failure.get("line").integer().orElse(0),
                                failure.get("command").text(),
                                exit.isEmpty()
                                        ? Optional.empty()
                                        : Optional.of(new Exit(exit.get(0), exit.get(1), Optional.empty())),
                                failure.get("reason").text())),
                Optional.of(entry.get("elapsed").seconds()),
                parts);
    }
}
