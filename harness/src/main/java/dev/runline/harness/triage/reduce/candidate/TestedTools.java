package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.toolbox.Toolbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Where the bare names of a candidate's commands lead. */
public record TestedTools(Toolbox toolbox, Environment environment) {
    public static TestedTools of(Toolbox toolbox) throws IOException {
        return new TestedTools(toolbox, toolbox.environment());
    }

    /** The tools of that folder, and these where it has none. */
    public TestedTools preferring(Path folder) {
        return new TestedTools(
                toolbox,
                environment.with("PATH", folder + ":" + environment.get("PATH").orElse("")));
    }

    public Optional<Path> find(String name) throws IOException {
        return toolbox.find(name, environment, Path.of("/"));
    }
}
