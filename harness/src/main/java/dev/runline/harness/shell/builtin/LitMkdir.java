package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.text.Places;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** lit's {@code mkdir}, with {@code -p}. A folder that exists is no error. */
final class LitMkdir implements Tool {
    @Override
    public String name() {
        return "mkdir";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        var flags = new Flags(name(), invocation.arguments(), "p");
        if (flags.operands().isEmpty()) {
            throw new RefusedCommandException("Error: 'mkdir' is missing an operand");
        }
        int status = 0;
        for (String operand : flags.operands()) {
            Path folder = invocation.resolve(operand);
            try {
                if (flags.has("p")) {
                    makeWithParents(folder);
                } else if (!Files.exists(folder)) {
                    Files.createDirectory(folder);
                }
            } catch (IOException e) {
                status = Flags.fail(invocation, "Error: 'mkdir' command failed, " + Places.describe(e));
            }
        }
        return status;
    }

    // Files.createDirectories drops "a/.." from a path without making a.
    private static void makeWithParents(Path folder) throws IOException {
        Path parent = folder.getParent();
        if (parent != null && !Files.exists(folder)) {
            makeWithParents(parent);
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }
}
