package dev.runline.harness.console;

import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import java.nio.file.Path;

/** Shows each failure at its file and line in GitHub Actions. */
public record Annotations(Terminal terminal, Path workspace) implements Listener {
    private static final int MAX_MESSAGE = 4000;

    @Override
    public void on(Event event) {
        if (event instanceof Event.TestFinished finished
                && finished.result().verdict().isFailure()) {
            Failure failure = finished.result()
                    .failure()
                    .orElse(Failure.of(finished.test().file(), 0, ""));
            Path file = failure.file();
            String output = Utf8.withoutControls(finished.result().output());
            // The script ends at the line that failed, so the end of the transcript says most.
            terminal.println("::error file="
                    + property((file.startsWith(workspace) ? workspace.relativize(file) : file).toString())
                    + ",line=" + Math.max(1, failure.line())
                    + ",title="
                    + property(
                            finished.result().verdict() + ": " + finished.test().name())
                    + "::"
                    + data(output.substring(Math.max(0, output.length() - MAX_MESSAGE))
                            .strip()));
        }
    }

    private static String data(String text) {
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
    }

    private static String property(String text) {
        return data(text).replace(":", "%3A").replace(",", "%2C");
    }
}
