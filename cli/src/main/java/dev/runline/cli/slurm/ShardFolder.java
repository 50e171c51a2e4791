package dev.runline.cli.slurm;

import dev.runline.harness.discovery.Shards;
import dev.runline.harness.files.FileTrees;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Metrics;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import dev.runline.reports.results.JsonResults;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.Shard;
import dev.runline.reports.results.TestRecord;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The shared folder through which the submitting runline and its shards talk: their tests, logs and results. */
public record ShardFolder(Path path) {
    /** The flag that makes a command line one shard of itself. */
    public static final String FLAG = "--as-slurm-shard";

    /** Carries what the JSON has no place for, and is taken off again. */
    private static final String NOTES = "runline.notes";

    private static final Pattern PROGRESS = Pattern.compile("(?m)^[A-Z]+: .* \\(([0-9]+) of [0-9]+[,)]");

    /** Writes each shard's tests, and returns the job's script. {@code words} start with the launcher and the command. */
    Path prepare(Shards shards, List<String> words) throws IOException {
        Files.createDirectories(path);
        for (int number = 1; number <= shards.parts().size(); number++) {
            Files.write(
                    file(number, "tests"),
                    shards.parts().get(number - 1).stream()
                            .map(ShardFolder::key)
                            .toList());
        }
        var command = new ArrayList<>(words);
        command.add(2, FLAG + "=" + path);
        String script =
                "#!/bin/sh\nexec >" + ShellQuoting.quote(path + "/shard-") + "\"$SLURM_ARRAY_TASK_ID.log\" 2>&1\ncd "
                        + ShellQuoting.quote(Path.of("").toAbsolutePath().toString()) + " && exec "
                        + ShellQuoting.join(command) + "\n";
        return Files.write(path.resolve("job.sh"), Utf8.encode(script));
    }

    /** In a shard: its own among all the tests that were found. */
    public List<TestCase> select(int number, List<TestCase> all) throws IOException {
        Set<String> wanted = new HashSet<>(Files.readAllLines(file(number, "tests")));
        return all.stream().filter(test -> wanted.contains(key(test))).toList();
    }

    /** In a shard: the listener that writes its results. */
    public Listener results(Shard shard, int errors) {
        Listener json = new JsonResults(file(shard.number(), "json"), shard.facts(errors, 0), false);
        return event -> {
            if (event instanceof Event.TestFinished finished) {
                Result result = finished.result();
                var labels = new TreeMap<>(shard.label(result.metrics()).labels());
                labels.put(NOTES, String.join("\0", result.notes()));
                Result labelled = result.with(new Metrics(result.metrics().samples(), labels));
                json.on(new Event.TestFinished(
                        finished.test(), labelled, finished.start(), finished.elapsed(), finished.worker()));
            } else {
                json.on(event);
            }
        };
    }

    /** Empty until a shard has run to its end, or to a limit that the user set. */
    Optional<ResultFile> finished(int number) throws IOException {
        // Listing the folder makes a network file system look again.
        if (!FileTrees.names(path).contains("shard-" + number + ".json")) {
            return Optional.empty();
        }
        return Optional.of(ResultFile.read(file(number, "json")))
                .filter(file -> !"interrupted".equals(file.facts().get("ending")));
    }

    static Result result(TestRecord test) {
        var labels = new TreeMap<>(test.metrics().labels());
        String notes = Objects.requireNonNullElse(labels.remove(NOTES), "");
        return Result.of(test.verdict(), test.output())
                .withNotes(notes.isEmpty() ? List.of() : List.of(notes.split("\0", -1)))
                .with(new Metrics(test.metrics().samples(), labels));
    }

    /** How many tests the shard's log says are done. */
    int progress(int number) throws IOException {
        return PROGRESS.matcher(log(number))
                .results()
                .reduce((first, later) -> later)
                .map(last -> Integer.parseInt(last.group(1)))
                .orElse(0);
    }

    /** The end of the shard's log; empty if it never started. */
    String log(int number) throws IOException {
        if (!Files.exists(file(number, "log"))) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file(number, "log"))) {
            in.skipNBytes(Math.max(0, in.available() - 2000));
            return Utf8.decode(in.readNBytes(2000));
        } catch (EOFException rewritten) {
            return "";
        }
    }

    Path file(int number, String ending) {
        return path.resolve("shard-" + number + "." + ending);
    }

    /** On one line, and different for two suites of one name. */
    private static String key(TestCase test) {
        return Utf8.printable(test.name() + "\t" + test.file())
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }
}
