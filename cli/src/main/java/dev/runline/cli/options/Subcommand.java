package dev.runline.cli.options;

import java.io.IOException;

/** A command of runline. Its annotated fields are filled before it is called. */
public interface Subcommand {
    /** All as expected. */
    int OK = 0;

    /** A test or a check failed. */
    int FAILED = 1;

    /** runline could not do its job. */
    int TROUBLE = 2;

    int run() throws IOException;
}
