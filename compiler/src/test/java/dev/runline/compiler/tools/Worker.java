package dev.runline.compiler.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Processes.Outcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The runner's end of a {@link TestWorker}. */
public final class Worker implements AutoCloseable {
    private final Path folder;
    private final Process process;
    private final Writer requests;
    private final BufferedReader replies;
    private List<String> reply = List.of();

    public Worker(Path folder) throws IOException {
        this.folder = folder;
        // A heap of fixed size leaves native memory as the only thing that can grow.
        List<String> command = Processes.java(
                "-Xms32m", "-Xmx32m", "-XX:+AlwaysPreTouch", TestWorker.class.getName(), "/dev/stdin", "/dev/stdout");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = process.outputWriter(UTF_8);
        replies = process.inputReader(UTF_8);
    }

    /** Runs a command whose words are separated by spaces. */
    public Outcome run(String input, String command) throws IOException {
        return run(input, List.of(command.split(" ")));
    }

    public Outcome run(String input, List<String> command) throws IOException {
        Files.writeString(folder.resolve("worker.in"), input, ISO_8859_1);
        requests.write("worker.in\tworker.out\tworker.err\t" + String.join("\t", command) + "\n");
        requests.flush();
        String line = replies.readLine();
        reply = line == null ? List.of() : List.of(line.split(" "));
        return new Outcome(
                line == null ? Processes.await(process) : Integer.parseInt(reply.get(0)),
                Files.readString(folder.resolve("worker.out"), ISO_8859_1),
                Files.readString(folder.resolve("worker.err"), ISO_8859_1));
    }

    public boolean reusable() {
        return !reply.isEmpty() && Boolean.parseBoolean(reply.get(1));
    }

    /** Whether the last command started a process. */
    public boolean handedOver() {
        return Boolean.parseBoolean(reply.get(2));
    }

    public long dataPages() {
        return Long.parseLong(reply.get(3));
    }

    @Override
    public void close() throws IOException {
        requests.close();
        Processes.await(process);
    }
}
