package dev.runline.harness.shell;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.Bash;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where a script runs, and with what. {@code scratch} is a path that the shell may add endings to for its own files. */
public record ScriptContext(
        Path directory,
        Environment environment,
        Path scratch,
        Toolbox toolbox,
        Sandbox sandbox,
        Transcript transcript) {
    /** The file that a command's first word names. */
    Optional<Path> find(String name, Environment current, Path folder) throws IOException {
        sandbox.accesses().noteSearch(name, current, folder);
        return toolbox.find(name, current, folder);
    }

    /** Whether the built-in helper of that name can stand in for the file. */
    boolean isHelper(String name, Path executable) throws IOException {
        sandbox.accesses().note(Access.Kind.STAND_IN, executable);
        return toolbox.isHelper(name, executable);
    }

    Path bash() throws IOException {
        sandbox.accesses().noteSearch("bash", environment, Path.of("/"));
        return Bash.find(environment);
    }

    /** Writes a file of the shell's own. */
    Path write(String ending, byte[] content) throws IOException {
        Path file = Path.of(scratch + ending);
        // A new file, so that the log shows it to be the test's own however coarse the clock is.
        if (sandbox.accesses().isKept()) {
            Files.deleteIfExists(file);
            sandbox.accesses().note(Access.Kind.OVERWRITE, file);
        }
        return Files.write(file, content);
    }
}
