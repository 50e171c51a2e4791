package dev.runline.harness.shell;

import java.io.IOException;

/** The script cannot be run as written, which says nothing about the tool under test. */
public final class ScriptException extends IOException {
    private final int line;

    ScriptException(int line, String message) {
        super(message);
        this.line = line;
    }

    public int line() {
        return line;
    }
}
