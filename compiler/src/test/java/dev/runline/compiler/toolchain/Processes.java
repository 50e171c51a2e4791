package dev.runline.compiler.toolchain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Starts the processes of this module's tests. */
public final class Processes {
    /** One cache for all tests that do not examine unpacking. */
    public static final Path CACHE = Path.of("target", "test-cache").toAbsolutePath();

    public static final Toolchain TOOLCHAIN = new Toolchain(CACHE);

    /** How a process ended, with a character for each byte that it printed. A signal is 128 plus its number. */
    public record Outcome(int status, String out, String err) {}

    private Processes() {}

    /** A JVM on the tests' class path. The arguments may begin with more options for it. */
    public static List<String> java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+SuppressFatalErrorMessage",
                "-XX:-UsePerfData",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-D" + Toolchain.CACHE_PROPERTY + "=" + CACHE,
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        return command;
    }

    /** Runs a tool from a folder under its bare name, as a shell would. */
    public static Outcome runFrom(Path bin, Path folder, String input, List<String> command) {
        List<String> words = new ArrayList<>(List.of("/usr/bin/env", "PATH=" + bin));
        words.addAll(command);
        return run(folder, input, words);
    }

    public static Outcome bundled(Path folder, String input, String... command) {
        return runFrom(TOOLCHAIN.bin(), folder, input, List.of(command));
    }

    public static Outcome run(Path folder, String input, List<String> command) {
        try {
            Path in = Files.writeString(folder.resolve("process.in"), input, ISO_8859_1);
            Path out = folder.resolve("process.out");
            Path err = folder.resolve("process.err");
            Process process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectInput(in.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            return new Outcome(await(process), Files.readString(out, ISO_8859_1), Files.readString(err, ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static int await(Process process) {
        try {
            return process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue();
        } finally {
            process.destroyForcibly();
        }
    }
}
