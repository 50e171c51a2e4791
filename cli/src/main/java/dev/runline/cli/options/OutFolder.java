package dev.runline.cli.options;

import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folder of {@code --out}, for a command that is used in a checkout. */
public final class OutFolder {
    private OutFolder() {}

    /** Makes it, and has git ignore one that is new. */
    public static void prepare(Path out) {
        try {
            boolean fresh = !Files.isDirectory(out);
            OutputFolders.create(out);
            if (fresh) {
                Files.writeString(out.resolve(".gitignore"), "*\n");
            }
        } catch (IOException e) {
            throw BadInputException.in(out, "make the folder for --out", e);
        }
    }
}
