package dev.runline.harness.shell;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.nio.file.Path;

/** Where a script runs, and with what. {@code scratch} is a path that the shell may add endings to for its own files. */
public record ScriptContext(
        Path directory,
        Environment environment,
        Path scratch,
        Toolbox toolbox,
        Sandbox sandbox,
        Transcript transcript) {}
