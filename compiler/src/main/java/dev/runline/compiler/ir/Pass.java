package dev.runline.compiler.ir;

/**
 * A pass that {@code opt} can run. A plug-in names its classes in
 * {@code META-INF/services/dev.runline.compiler.ir.Pass}. Each command loads them anew.
 */
public interface Pass {
    /** The word for this pass in {@code -passes=} and {@code -debug-only=}. */
    String name();

    /** The module, and everything got from it, is valid until this method returns. */
    void run(Module module);
}
