package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** lit's {@code rm}, with {@code -f} and {@code -r}. */
final class LitRm implements Tool {
    @Override
    public String name() {
        return "rm";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        var flags = new Flags(name(), invocation.arguments(), "frR");
        if (flags.operands().isEmpty()) {
            throw new RefusedCommandException("Error: 'rm' is missing an operand");
        }
        int status = 0;
        for (String operand : flags.operands()) {
            Path path = invocation.resolve(operand);
            try {
                if (operand.isEmpty() || !Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
                    if (!flags.has("f")) {
                        throw new NoSuchFileException(operand);
                    }
                } else if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS) && !flags.has("r") && !flags.has("R")) {
                    status = Flags.fail(invocation, "Error: " + path + " is a directory");
                } else {
                    FileTrees.delete(path);
                }
            } catch (IOException e) {
                status = Flags.fail(invocation, "Error: 'rm' command failed, " + Places.describe(e));
            }
        }
        return status;
    }
}
