package dev.runline.harness.script;

/** A directive that takes effect in order: a command, or a change to the substitutions. Continuations are joined. */
public sealed interface Step {
    int line();

    record Run(int line, String command) implements Step {}

    record Define(int line, String name, String value, boolean redefines) implements Step {}
}
