package dev.runline.harness.console;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Terminal;

/** One line at the foot of a terminal, drawn over and over. */
final class ProgressBar {
    private static final int WIDTH = 30;
    private static final long REDRAW_NANOS = 50_000_000;

    // With wrapping off, a line that is too long for the terminal is cut and can still be erased.
    private static final String ERASE = "\r\033[K";
    private static final String NO_WRAP = "\033[?7l";
    private static final String WRAP = "\033[?7h";

    private final Terminal terminal;
    private final int total;
    private final long startNanos = System.nanoTime();
    private long drawnNanos;
    private boolean visible;
    private int failures;

    ProgressBar(Terminal terminal, int total) {
        this.terminal = terminal;
        this.total = total;
    }

    void count(Verdict verdict) {
        failures += verdict.isFailure() ? 1 : 0;
    }

    /** Empty if it was drawn a moment ago. */
    String draw(int done, String test) {
        long now = System.nanoTime();
        if (visible && now - drawnNanos < REDRAW_NANOS) {
            return "";
        }
        visible = true;
        drawnNanos = now;
        int filled = (int) ((long) WIDTH * done / total);
        long secondsLeft = done == 0 ? 0 : (long) ((now - startNanos) / 1e9 * (total - done) / done);
        return ERASE + NO_WRAP + (100L * done / total) + "% ["
                + (failures > 0 ? Colour.RED : Colour.GREEN).paint("=".repeat(filled), terminal)
                + "-".repeat(WIDTH - filled) + "] " + done + "/" + total
                + (failures > 0 ? ", " + failures + " failed" : "")
                + (secondsLeft > 0 ? ", " + secondsLeft + " s left" : "")
                + "  " + test.replace('\n', ' ') + WRAP;
    }

    String erase() {
        visible = false;
        return ERASE;
    }
}
