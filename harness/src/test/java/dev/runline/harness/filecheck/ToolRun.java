package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What a command did. Texts hold one char a byte. */
public record ToolRun(int status, String err) {
    public static ToolRun of(
            Tool tool, Path directory, String stdin, Map<String, String> environment, List<String> arguments)
            throws IOException {
        var err = new ByteArrayOutputStream();
        var in = new ByteArrayInputStream(stdin.getBytes(ISO_8859_1));
        int status =
                tool.run(new Invocation(arguments, directory, environment, in, OutputStream.nullOutputStream(), err));
        return new ToolRun(status, err.toString(ISO_8859_1));
    }

    /** LLVM 22's tool of this name. Skips the test where it is not installed. */
    public static Path peer(String name) {
        List<Path> places = new ArrayList<>(List.of(Path.of("/usr/lib/llvm-22/bin", name)));
        for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
            places.add(Path.of(folder, name + "-22").toAbsolutePath());
        }
        Optional<Path> found = places.stream().filter(Files::isExecutable).findFirst();
        assumeTrue(found.isPresent(), "LLVM 22's " + name + " is not installed");
        return found.orElseThrow();
    }

    /** Runs a peer, whose path in its messages is cut down to its name. Its stdout is left in the file "stdout". */
    public static ToolRun ofPeer(
            String name, Path directory, String stdin, Map<String, String> environment, List<String> arguments)
            throws IOException, InterruptedException {
        Path executable = peer(name);
        List<String> command = new ArrayList<>(List.of(executable.toString()));
        command.addAll(arguments);
        Path err = directory.resolve("stderr");
        var builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectInput(Files.writeString(directory.resolve("stdin"), stdin, ISO_8859_1)
                        .toFile())
                .redirectOutput(directory.resolve("stdout").toFile())
                .redirectError(err.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        Process process = builder.start();
        if (!process.waitFor(10, TimeUnit.SECONDS)) {
            process.destroyForcibly().waitFor();
        }
        String text = Files.readString(err, ISO_8859_1)
                .replace(executable.toString(), name)
                .replace(name + "-22", name);
        return new ToolRun(process.exitValue(), text);
    }
}
