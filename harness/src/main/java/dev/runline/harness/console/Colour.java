package dev.runline.harness.console;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Terminal;

/** The colours of verdicts. */
enum Colour {
    RED(31),
    GREEN(32),
    YELLOW(33);

    private final int code;

    Colour(int code) {
        this.code = code;
    }

    static Colour of(Verdict verdict) {
        return verdict.isFailure() ? RED : verdict == Verdict.PASS ? GREEN : YELLOW;
    }

    String paint(String text, Terminal terminal) {
        return terminal.colours() ? "\033[1;" + code + "m" + text + "\033[0m" : text;
    }
}
