package dev.runline.harness.shell;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Exit;
import dev.runline.harness.text.ShellQuoting;
import dev.runline.harness.text.Utf8;
import java.util.List;
import java.util.Optional;

/** Each command of a test with its output and status, in the layout that readers of lit's logs know. */
public final class Transcript {
    private static final int KEPT_AT_EACH_END = 256 << 10;

    private final Capture text = new Capture(KEPT_AT_EACH_END);

    public void note(String note) {
        append("# " + note + "\n");
    }

    void line(RunLine line) {
        append("# " + line.place() + "\n" + line.text() + "\n");
    }

    /** Without an exit, the command was still running when the test was stopped. */
    public void command(List<String> words, Capture out, Capture err, Optional<Exit> exit) {
        note("executed command: " + ShellQuoting.join(words));
        block("command stdout", out);
        block("command stderr", err);
        if (exit.isEmpty()) {
            note("error: command was still running, and was killed");
        } else if (!exit.get().succeeded()) {
            note("error: command " + exit.get().describe());
        }
    }

    private void block(String title, Capture output) {
        if (!output.isEmpty()) {
            String body = output.text();
            append("# .---" + title + "------------\n# | "
                    + (body.endsWith("\n") ? body.substring(0, body.length() - 1) : body).replace("\n", "\n# | ")
                    + "\n# `-----------------------------\n");
        }
    }

    public void append(String more) {
        text.write(Utf8.encode(more));
    }

    public String text() {
        return text.text();
    }
}
