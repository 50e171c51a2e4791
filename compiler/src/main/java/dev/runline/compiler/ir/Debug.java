package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.llvm.Trace;
import java.util.function.Supplier;

/** Output for whoever debugs a pass. */
public final class Debug {
    private Debug() {}

    /** Prints a line on standard error if {@code -debug} is given, or {@code -debug-only} names the running pass. */
    public static void log(Supplier<String> line) {
        if (Trace.isDebugging()) {
            StandardError.println(line.get());
        }
    }
}
