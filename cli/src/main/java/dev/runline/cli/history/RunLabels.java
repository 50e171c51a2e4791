package dev.runline.cli.history;

import dev.runline.harness.process.Host;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.exchange.RunFiles;
import dev.runline.reports.history.History;
import dev.runline.reports.history.RunNames;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.Times;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The machine, commit and time of result files, most of which name none. */
final class RunLabels {
    @Option(
            names = {"--machine", "--nickname"},
            paramLabel = "NAME",
            description = "The machine (default: the file's, or else this host).")
    @Nullable
    String machine;

    @Option(names = "--commit", paramLabel = "ID", description = "The commit (default: the file's, if it has one).")
    @Nullable
    String commit;

    @Option(
            names = "--date",
            paramLabel = "TIME",
            description = "The start, such as 2025-01-31T02:00Z (default: the file's, or else now).")
    @Nullable
    String date;

    Run read(Path file) {
        Run run = RunFiles.read(file, Host.name());
        try {
            Instant start = date == null ? run.start() : Times.parse(date);
            var facts = new TreeMap<>(run.facts());
            if (date != null) {
                facts.put("start", start.toString());
            }
            if (commit != null && !commit.equals(run.commit())) {
                facts.remove(Run.COMMIT_COUNT);
            }
            return new Run(
                    Objects.requireNonNullElse(machine, run.machine()),
                    Objects.requireNonNullElse(commit, run.commit()),
                    start,
                    start.plus(Duration.between(run.start(), run.end())),
                    facts,
                    run.steps(),
                    run.commits(),
                    run.tests());
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Whether a word that may name a file or a run names a file. */
    static boolean isFile(String word) {
        Path path = Path.of(word);
        return (Files.exists(path) && !Files.isDirectory(path))
                || word.endsWith(".json")
                || (word.contains("/") && !word.contains("@"));
    }

    /** The run in a file, or else in the history. */
    Run resolve(String word, HistoryOptions where) {
        if (isFile(word)) {
            return read(Path.of(word));
        }
        try (History history = where.existing()) {
            return history.load(RunNames.find(history, word, Optional.ofNullable(machine)));
        }
    }
}
