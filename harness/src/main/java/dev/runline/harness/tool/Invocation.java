package dev.runline.harness.tool;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a process would get from the system for one command.
 *
 * @param arguments the words after the tool's name
 * @param directory the absolute folder that relative paths start from
 */
public record Invocation(
        List<String> arguments,
        Path directory,
        Map<String, String> environment,
        InputStream in,
        OutputStream out,
        OutputStream err) {

    /** The file that a command-line argument names. */
    public Path resolve(String path) {
        return directory.resolve(path);
    }
}
