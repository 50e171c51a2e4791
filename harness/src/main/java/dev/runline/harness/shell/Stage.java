package dev.runline.harness.shell;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Capture;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.Utf8;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One command of a pipeline, with what it printed and how it ended. */
final class Stage {
    private final List<String> words;
    private final Capture out = new Capture();
    private final Capture err = new Capture();
    private @Nullable Exit exit;
    private String problem = "";

    Stage(List<String> words) {
        this.words = words;
    }

    List<String> words() {
        return words;
    }

    Capture out() {
        return out;
    }

    Capture err() {
        return err;
    }

    Exit exit() {
        return requireNonNull(exit);
    }

    void ended(Exit how) {
        exit = how;
    }

    boolean wasRefused() {
        return !problem.isEmpty();
    }

    Failure failure(RunLine line) {
        return wasRefused()
                ? line.refusal(problem)
                : line.failure(exit(), "'" + words.get(0) + "' " + exit().describe(err.text()));
    }

    /** Ends with a message that is shown even if the command's stderr is redirected. */
    Exit refuse(String message, int status) {
        problem = message;
        err.write(Utf8.encode(message + "\n"));
        return Exit.of(status);
    }

    void record(Transcript transcript) {
        transcript.command(words, out, err, Optional.ofNullable(exit));
    }
}
