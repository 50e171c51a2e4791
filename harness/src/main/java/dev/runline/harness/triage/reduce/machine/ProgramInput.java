package dev.runline.harness.triage.reduce.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What a program is started with.
 *
 * @param folder where the files lie that it opens by relative names
 */
public record ProgramInput(List<String> arguments, Optional<Path> stdinFile, Path folder) {
    private static final long MAX_BYTES = 64 << 20;

    public static final ProgramInput NONE = new ProgramInput(List.of(), Optional.empty(), Path.of("/dev/null"));

    public String stdin() {
        return stdinFile.flatMap(file -> file(file.toString())).orElse("");
    }

    /** With a character for each byte. */
    public Optional<String> file(String name) {
        try {
            Path file = folder.resolve(name);
            return Files.isRegularFile(file) && Files.size(file) < MAX_BYTES
                    ? Optional.of(Files.readString(file, ISO_8859_1))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
