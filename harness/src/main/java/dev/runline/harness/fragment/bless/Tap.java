package dev.runline.harness.fragment.bless;

import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.shell.RunLine;

/** A command that judges some output, and in whose place that output can be recorded. */
sealed interface Tap permits FileCheckCall, DiffCall {
    RunLine line();

    /** Where the program's name stands in the line. */
    LooseCommand.Token word();

    /** The file that it judges, or {@code -} for stdin. */
    String input();
}
