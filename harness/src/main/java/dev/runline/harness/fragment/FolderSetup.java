package dev.runline.harness.fragment;

import dev.runline.harness.shell.ShellRules;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Where and how the tests of one folder run.
 *
 * @param directory the working folder
 * @param timeout the suite's own limit, or zero
 */
public record FolderSetup(
        Path directory, Scratch scratch, Toolbox toolbox, ShellRules shell, Duration timeout, Overrides overrides) {
    public Duration timeLimit() {
        return overrides.timeout().orElse(timeout);
    }
}
