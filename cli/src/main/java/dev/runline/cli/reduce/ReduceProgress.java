package dev.runline.cli.reduce;

import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import java.util.function.Consumer;

/** On a terminal, one line that changes. Elsewhere a line for each step, and one every few seconds within a step. */
final class ReduceProgress implements Consumer<String> {
    private static final long QUIET_NANOS = 5_000_000_000L;
    private static final int WIDTH = 70;

    private final Terminal terminal;
    private final long start = System.nanoTime();
    private long shown;
    private String step = "";

    ReduceProgress(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void accept(String state) {
        long now = System.nanoTime();
        String line = "[%3d s] %s".formatted((now - start) / 1_000_000_000, Utf8.withoutControls(state));
        String name = state.replaceFirst(": .*", "");
        if (terminal.interactive()) {
            terminal.print("\r\033[K" + line.substring(0, Math.min(line.length(), WIDTH)));
        } else if (!name.equals(step) || now - shown > QUIET_NANOS) {
            terminal.println(line);
            shown = now;
        }
        step = name;
    }

    synchronized void clear() {
        terminal.print(terminal.interactive() ? "\r\033[K" : "");
    }
}
