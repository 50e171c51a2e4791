package dev.runline.harness.fragment.script;

/** A directive that takes effect in order: a command, or a change to the substitutions. Continuations are joined. */
public sealed interface ScriptStep {
    int line();

    /** {@code lastPart} is where the last of the continued lines starts in the command. */
    record Run(int line, String command, int lastPart) implements ScriptStep {}

    record Define(int line, String name, String value, boolean redefines) implements ScriptStep {}
}
