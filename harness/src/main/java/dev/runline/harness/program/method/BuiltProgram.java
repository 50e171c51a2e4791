package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.Program;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a method built.
 *
 * @param words the command that runs it, with the program's arguments
 * @param file the executable or bitcode, whose hash tells whether the code has changed
 * @param metrics of the build, by their names without the method's
 */
public record BuiltProgram(List<String> words, Start start, Path file, Map<String, Double> metrics) {
    public static final String COMPILE_TIME = "compile_time";
    public static final String CODEGEN_TIME = "codegen_time";

    /** What the process is. */
    public enum Start {
        /** The program itself. */
        DIRECT,
        /** lli with {@link JitStart}. */
        JIT,
        /** Something that hosts the program, and whose own address space no limit can allow for. */
        HOSTED,
        /** A user's command. */
        COMMAND
    }

    static BuiltProgram executable(Path file, List<String> under, Program program, Map<String, Double> metrics) {
        return new BuiltProgram(
                BuildStep.words(under, file, program.input().arguments()),
                under.isEmpty() ? Start.DIRECT : Start.COMMAND,
                file,
                metrics);
    }
}
