package dev.runline.cli.history;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The secret that lets a client write to a server. No message ever holds it. */
public final class TokenOptions {
    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "A file that holds the token (default: the variable RUNLINE_TOKEN).")
    public @Nullable Path file;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description = "The token itself, which other users can then see in ps.")
    @Nullable
    String token;

    public static final String VARIABLE = "RUNLINE_TOKEN";

    public Optional<String> read(RunlineInvocation invocation) {
        Optional<String> found = (token != null
                        ? Optional.of(token)
                        : file != null ? Optional.of(TextFile.read(file)) : invocation.variable(VARIABLE))
                .map(String::strip);
        if (found.isPresent() && !found.get().matches("[ -~]{1,1000}")) {
            throw new BadInputException((file == null ? "" : Places.show(file) + ": ")
                    + "the token must be one line of 1 to 1000 ASCII characters");
        }
        return found;
    }
}
