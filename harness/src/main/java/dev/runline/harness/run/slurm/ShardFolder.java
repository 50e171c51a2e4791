package dev.runline.harness.run.slurm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Shards;
import dev.runline.harness.run.Summary;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** The shared folder through which the submitting runline and its shards talk: their tests, logs and results. */
public record ShardFolder(Path path) {
    /** The flag that makes a command line one shard of itself. */
    public static final String FLAG = "--as-slurm-shard";

    /** Writes each shard's tests, and returns the job's script, which repeats the invocation. */
    Path prepare(Shards shards, RunlineInvocation invocation) throws IOException {
        Files.createDirectories(path);
        for (int number = 1; number <= shards.parts().size(); number++) {
            Files.write(
                    file(number, "tests"),
                    shards.parts().get(number - 1).stream()
                            .map(ShardFolder::key)
                            .toList());
        }
        var command = new ArrayList<>(invocation.commandLine());
        command.add(2, FLAG + "=" + path);
        String script =
                "#!/bin/sh\nexec >" + ShellQuoting.quote(path + "/shard-") + "\"$SLURM_ARRAY_TASK_ID.log\" 2>&1\ncd "
                        + ShellQuoting.quote(invocation.directory().toString()) + " && exec "
                        + ShellQuoting.join(command) + "\n";
        return Files.write(path.resolve("job.sh"), Utf8.encode(script));
    }

    /** In a shard: its own among all the tests that were found. */
    public List<TestCase> select(int number, List<TestCase> all) throws IOException {
        Set<String> wanted = new HashSet<>(Files.readAllLines(file(number, "tests")));
        return all.stream().filter(test -> wanted.contains(key(test))).toList();
    }

    /** In a shard: the listener that writes its results. */
    public Listener results(int number, String node, Diagnostics diagnostics) {
        return new ShardResults(file(number, "results"), node, diagnostics);
    }

    /** Adds the shard's results so far to {@code byKey}. Empty until it has run to its end, or to a limit that the user set. */
    Optional<ShardResults.End> read(int number, Map<String, Deque<Result>> byKey) throws IOException {
        // Listing the folder makes a network file system look again.
        return FileTrees.names(path).contains("shard-" + number + ".results")
                ? ShardResults.read(file(number, "results"), byKey)
                        .filter(end -> end.ending() != Summary.Ending.INTERRUPTED)
                : Optional.empty();
    }

    /** How many lines of results the shard has written; empty if there is no file to read. */
    OptionalLong progress(int number) {
        try (Stream<String> lines = Files.lines(file(number, "results"), ISO_8859_1)) {
            return OptionalLong.of(lines.count());
        } catch (IOException | UncheckedIOException notNow) {
            return OptionalLong.empty();
        }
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
    static String key(TestCase test) {
        return Utf8.printable(test.name() + "\t" + test.file())
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }
}
