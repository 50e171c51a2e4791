package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A way to get from sources to a running program. */
public sealed interface Method permits NativeMethod, LlcMethod, CbeMethod, JitMethod, InterpreterMethod, UserMethod {
    String NATIVE = "native";
    String LLC = "llc";
    String CBE = "cbe";
    String JIT = "jit";
    String INTERPRETER = "interpreter";
    String LLC_BETA = "llc-beta";
    List<String> BUILT_IN = List.of(NATIVE, LLC, CBE, JIT, INTERPRETER, LLC_BETA);

    String name();

    BuiltProgram build(Compilation compilation) throws IOException, MethodFailure;

    /** Whether it builds this source, which is in no language that runline knows. */
    default boolean takesOwn(Path source) {
        return false;
    }
}
