package dev.runline.harness.shell;

import dev.runline.harness.process.Capture;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Each command of a test with its output and status, in the layout that readers of lit's logs know. Most tests pass and
 * nobody reads theirs, so commands are laid out only when the text is asked for, or when they hold much memory.
 */
public final class Transcript {
    private static final int KEPT_AT_EACH_END = 256 << 10;
    private static final int MAX_PENDING_ENTRIES = 100;

    private sealed interface Entry {}

    private record Note(String text) implements Entry {}

    private record Line(RunLine line) implements Entry {}

    /** Without an exit, the command was still running when the test was stopped. */
    public record Executed(List<String> words, Capture out, Capture err, Optional<Exit> exit) implements Entry {}

    private final Capture text = new Capture(KEPT_AT_EACH_END);
    private final List<Entry> pending = new ArrayList<>();
    private final List<Executed> lastCommands = new ArrayList<>();
    private boolean lineIsNew;
    private long pendingBytes;
    private volatile int lastLine;

    public void note(String note) {
        add(new Note(note), note.length());
    }

    /** The number of the RUN line that was started last, or 0. */
    public int lastLine() {
        return lastLine;
    }

    /** The commands of the last line that ran any, in their order. */
    public synchronized List<Executed> lastCommands() {
        return List.copyOf(lastCommands);
    }

    synchronized void line(RunLine line) {
        lastLine = line.number();
        lineIsNew = true;
        add(new Line(line), 0);
    }

    /** The messages of commands that were refused a file since some process was executing it, as a fork server does. */
    public List<String> busyFiles() {
        return text().lines().filter(line -> line.contains("Text file busy")).toList();
    }

    public synchronized void command(List<String> words, Capture out, Capture err, Optional<Exit> exit) {
        var command = new Executed(words, out, err, exit);
        if (lineIsNew) {
            lastCommands.clear();
            lineIsNew = false;
        }
        lastCommands.add(command);
        add(command, out.written() + err.written());
    }

    public synchronized String text() {
        layOut();
        return text.text();
    }

    private synchronized void add(Entry entry, long bytes) {
        pending.add(entry);
        pendingBytes += bytes;
        if (pendingBytes > KEPT_AT_EACH_END || pending.size() > MAX_PENDING_ENTRIES) {
            layOut();
        }
    }

    private void layOut() {
        for (Entry entry : pending) {
            if (entry instanceof Note note) {
                append("# " + note.text() + "\n");
            } else if (entry instanceof Line run) {
                append("# " + run.line().place() + "\n" + run.line().text() + "\n");
            } else if (entry instanceof Executed command) {
                layOut(command);
            }
        }
        pending.clear();
        pendingBytes = 0;
    }

    private void layOut(Executed command) {
        append("# executed command: " + ShellQuoting.join(command.words()) + "\n");
        block("command stdout", command.out());
        block("command stderr", command.err());
        if (command.exit().isEmpty()) {
            append("# error: command was still running, and was killed\n");
        } else if (!command.exit().get().succeeded()) {
            append("# error: command " + command.exit().get().describe() + "\n");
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

    private void append(String more) {
        text.write(Utf8.encode(more));
    }
}
