package dev.runline.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.cli.main.CommandLines;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.results.ResultFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Runs the launcher as a user would, for the tests that need the packaged jars. */
public final class Runline {
    public static final Path ROOT = Path.of("").toAbsolutePath().getParent();
    public static final Path LAUNCHER = ROOT.resolve("runline");

    private final Path directory;
    private final Map<String, String> environment = new HashMap<>();

    private boolean inThisJvm;

    public record Ran(int status, String out, String err) {
        public String all() {
            return out + err;
        }
    }

    public Runline(Path directory) {
        this.directory = directory;
    }

    /** Spares each command a JVM's start, for tests that do not examine the launcher, signals or paths in messages. */
    public Runline inThisJvm() {
        inThisJvm = true;
        return this;
    }

    public Runline with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    /** Writes a file below the working folder. One that starts with #! is made executable. */
    public Path write(String path, String text) throws IOException {
        Path file = directory.resolve(path);
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        file.toFile().setExecutable(text.startsWith("#!"));
        return file;
    }

    public ProcessBuilder builder(List<String> words) {
        var builder = new ProcessBuilder(words).directory(directory.toFile());
        builder.environment().remove("GITHUB_ACTIONS");
        builder.environment().putAll(environment);
        return builder;
    }

    public Ran run(String... arguments) throws IOException, InterruptedException {
        if (inThisJvm) {
            return run(CommandLines.of(arguments), builder(List.of()).environment());
        }
        var words = new ArrayList<>(List.of(arguments));
        words.add(0, LAUNCHER.toString());
        return other(words.toArray(String[]::new));
    }

    Ran run(Subcommand command, Map<String, String> variables) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = command.runSafely(new RunlineInvocation(
                List.of(),
                directory,
                new Environment(variables),
                new Terminal(out),
                new Terminal(err),
                new Cancellation()));
        return new Ran(status, Utf8.decode(out.toByteArray()), Utf8.decode(err.toByteArray()));
    }

    /** Runs another program, such as a peer. */
    public Ran other(String... words) throws IOException, InterruptedException {
        Path out = Files.createTempFile("runline", ".out");
        Path err = Files.createTempFile("runline", ".err");
        try {
            Process process = builder(List.of(words))
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            process.getOutputStream().close();
            if (!process.waitFor(10, TimeUnit.MINUTES)) {
                process.destroyForcibly();
                throw new AssertionError(String.join(" ", words) + " did not end");
            }
            return new Ran(
                    process.exitValue(), Utf8.decode(Files.readAllBytes(out)), Utf8.decode(Files.readAllBytes(err)));
        } finally {
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** The verdict of each test in a result file, by its path in its suite. */
    public Map<String, String> verdicts(String file) {
        var verdicts = new TreeMap<String, String>();
        ResultFile.read(directory.resolve(file))
                .tests()
                .forEach(test -> verdicts.put(test.name().path(), test.verdict().name()));
        return verdicts;
    }

    /** A file or folder that is not part of a clone; the test is skipped without it. */
    public static Path required(String path) {
        Path file = ROOT.resolve(path).normalize();
        assumeTrue(Files.exists(file), "needs " + path);
        return file;
    }
}
