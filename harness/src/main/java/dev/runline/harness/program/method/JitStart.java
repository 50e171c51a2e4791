package dev.runline.harness.program.method;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The Java side of {@code jit-start.c}, which makes lli's process look to a program like its own. */
public final class JitStart {
    static final String ENTRY = "__runline_start";

    /**
     * The moment when the code had been generated.
     *
     * @param nanos on the clock of {@link System#nanoTime}
     * @param user processor time until then
     */
    public record Mark(long nanos, Duration user, Duration system) {}

    private JitStart() {}

    static Path compile(Compilation compilation) throws IOException, MethodFailure {
        Path source = compilation.file(Method.JIT, "start.c");
        try (InputStream text = requireNonNull(JitStart.class.getResourceAsStream("jit-start.c"))) {
            Files.write(source, text.readAllBytes());
        }
        Path bitcode = compilation.file(Method.JIT, "start.bc");
        compilation.transform(
                BuildStep.words(
                        compilation.tools().frontEnd().cc(),
                        "-O1",
                        "-fPIE",
                        "-fno-builtin",
                        "-w",
                        "-emit-llvm",
                        compilation.language().startsInLibrary(compilation) ? "-DFORTRAN" : List.of(),
                        "-c",
                        source),
                bitcode);
        return bitcode;
    }

    /** {@code memoryLimit} is in bytes, or zero for none. */
    public static Map<String, String> variables(String programName, Path markFile, long memoryLimit) {
        return Map.of(
                "RUNLINE_JIT_NAME", programName,
                "RUNLINE_JIT_MARK", markFile.toString(),
                "RUNLINE_JIT_MEMORY", Long.toString(memoryLimit));
    }

    /** Empty if the program never started. */
    public static Optional<Mark> mark(Path file) throws IOException {
        if (!Files.exists(file) || Files.size(file) != 3 * Long.BYTES) {
            return Optional.empty();
        }
        ByteBuffer numbers = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.nativeOrder());
        return Optional.of(
                new Mark(numbers.getLong(), Duration.ofNanos(numbers.getLong()), Duration.ofNanos(numbers.getLong())));
    }
}
