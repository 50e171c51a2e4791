package dev.runline.cli.main;

import dev.runline.cli.options.Subcommand;
import java.util.List;

/** Opens the entry point to the tests of other packages. */
public final class CommandLines {
    private CommandLines() {}

    public static Subcommand of(String... arguments) {
        return invocation -> Main.run(List.of(arguments), invocation);
    }
}
