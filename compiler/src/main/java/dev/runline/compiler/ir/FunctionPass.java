package dev.runline.compiler.ir;

/** A pass that works on one function at a time, and so may also stand inside {@code function(...)}. */
public interface FunctionPass extends Pass {
    /** Called for each function that has a body. */
    void runOnFunction(Function function);

    @Override
    default void run(Module module) {
        for (Function function : module) {
            if (!function.isDeclaration()) {
                runOnFunction(function);
            }
        }
    }
}
