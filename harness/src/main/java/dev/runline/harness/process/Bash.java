package dev.runline.harness.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Finds bash. */
public final class Bash {
    private Bash() {}

    public static Path find(Environment environment) throws IOException {
        return environment
                .which("bash", Path.of("/"))
                .or(() -> Optional.of(Path.of("/bin/bash")).filter(Files::isExecutable))
                .orElseThrow(() -> new IOException("this needs bash, which is not installed"));
    }
}
