package dev.runline.harness.tool;

import java.io.IOException;

/**
 * A command-line tool written in Java. One instance serves many commands, so it must keep nothing from one to the next.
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
