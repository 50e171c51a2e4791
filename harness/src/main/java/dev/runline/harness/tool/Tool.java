package dev.runline.harness.tool;

import java.io.IOException;

/**
 * A command-line tool written in Java. Each command gets a new instance of newly loaded classes, unless the suite says
 * {@code stateless = true}: one instance then serves many commands, and must keep nothing from one to the next.
 */
public interface Tool {
    /** The word that calls this tool in a RUN line. */
    String name();

    /** Runs one command and returns its exit status. The caller flushes and closes the streams. */
    int run(Invocation invocation) throws IOException;

    /** Asked after each command. Return false to have the worker JVM replaced, if the command left state behind. */
    default boolean reusable() {
        return true;
    }
}
