package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A way to get from sources to a running program. */
public sealed interface Method permits DriverMethod, LlcMethod, CbeMethod, JitMethod, InterpreterMethod, UserMethod {
    String NATIVE = "native";
    String LLC = "llc";
    String CBE = "cbe";
    String JIT = "jit";
    String INTERPRETER = "interpreter";
    String LLC_BETA = "llc-beta";
    /** The method of {@code --cc}. It is not built in, so a suite may have one of that name. */
    String CC = "cc";

    List<String> BUILT_IN = List.of(NATIVE, LLC, CBE, JIT, INTERPRETER, LLC_BETA);

    String name();

    BuiltProgram build(Compilation compilation) throws IOException, MethodFailure;

    /** The first of the user's flags and options that it would pass over without effect. */
    Optional<String> refusal(Toolset tools);

    /** The command that runs its executables, such as an emulator; empty if they run by themselves. */
    default List<String> under() {
        return List.of();
    }

    /** Whether it builds this source, which is in no language that runline knows. */
    default boolean takesOwn(Path source) {
        return false;
    }
}
