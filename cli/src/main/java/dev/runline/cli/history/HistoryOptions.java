package dev.runline.cli.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.history.History;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the history is. */
public final class HistoryOptions {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder of the history and the pages (default: runline-out).")
    public Path out = Path.of("runline-out");

    @Option(
            names = {"--history", "--db"},
            paramLabel = "FILE",
            description = "The history, if it is not history.db in that folder.")
    @Nullable
    Path history;

    public Path file() {
        return history != null ? history : out.resolve(History.FILE_NAME);
    }

    boolean exists() {
        return Files.exists(file());
    }

    /** For a command that only reads, and so must not make an empty history out of a mistyped folder. */
    History existing() {
        if (!exists()) {
            throw BadInputException.in(
                    file(),
                    "there is no history here; 'runline nightly' or 'runline import' starts one, and --out names another folder");
        }
        return History.open(file());
    }
}
