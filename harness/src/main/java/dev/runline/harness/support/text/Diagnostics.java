package dev.runline.harness.support.text;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Messages about suites, rather than about a test's result. */
public final class Diagnostics {
    public enum Level {
        ERROR,
        WARNING,
        NOTE
    }

    private final Consumer<String> sink;
    private final Level level;
    private final AtomicInteger errors = new AtomicInteger();

    public Diagnostics(Consumer<String> sink, Level level) {
        this.sink = sink;
        this.level = level;
    }

    /** Some tests cannot be run. The rest are, and the run then counts as one that could not do its job. */
    public void error(String message) {
        errors.incrementAndGet();
        sink.accept("error: " + message);
    }

    public void warning(String message) {
        if (level != Level.ERROR) {
            sink.accept("warning: " + message);
        }
    }

    public void note(String message) {
        if (level == Level.NOTE) {
            sink.accept("note: " + message);
        }
    }

    public Level level() {
        return level;
    }

    public int errors() {
        return errors.get();
    }
}
