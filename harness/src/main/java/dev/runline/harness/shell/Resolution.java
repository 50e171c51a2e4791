package dev.runline.harness.shell;

import dev.runline.harness.tool.Tool;
import java.nio.file.Path;

/** What a command's first word, after any {@code env} and {@code not}, turned out to be. */
sealed interface Resolution {
    /** {@code cd} and its kin. */
    record StateChange() implements Resolution {}

    /** A command that always runs in the runner. */
    record Builtin(Tool tool) implements Resolution {}

    /** A file to execute. With {@code hasShortcut} it is the system's, and simple uses may run in the runner. */
    record Program(Path executable, boolean hasShortcut) implements Resolution {}

    /** One such as {@code test}, for which bash never searches PATH. */
    record BashBuiltin(boolean hasShortcut) implements Resolution {}

    record NotFound(String explanation) implements Resolution {}
}
