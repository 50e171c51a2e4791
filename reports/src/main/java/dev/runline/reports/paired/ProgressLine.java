package dev.runline.reports.paired;

import dev.runline.harness.support.text.Terminal;
import java.time.Duration;
import java.util.function.Consumer;

/** Shows the sampler's progress: in place on a terminal, and in a log as a line every ten seconds. */
public final class ProgressLine implements Consumer<PairedSampler.Progress> {
    private static final Duration ON_TERMINAL = Duration.ofMillis(200);
    private static final Duration IN_LOG = Duration.ofSeconds(10);
    private static final String ERASE = "\r\033[K";

    private final Terminal terminal;
    private Duration shown = Duration.ZERO;
    private String pending = "";

    public ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(PairedSampler.Progress now) {
        pending = "Timing: " + now.decided() + " of " + now.total() + " decided, " + now.pairs() + " pairs, "
                + now.elapsed().toSeconds() + " of " + now.budget().toSeconds() + " s";
        if (now.elapsed().minus(shown).compareTo(terminal.interactive() ? ON_TERMINAL : IN_LOG) >= 0) {
            shown = now.elapsed();
            terminal.print(terminal.interactive() ? ERASE + pending : pending + "\n");
            pending = terminal.interactive() ? pending : "";
        }
    }

    /** Leaves the last state on a line of its own. */
    public void finish() {
        if (!pending.isEmpty()) {
            terminal.println((terminal.interactive() ? ERASE : "") + pending);
        }
        pending = "";
        shown = Duration.ZERO;
    }
}
