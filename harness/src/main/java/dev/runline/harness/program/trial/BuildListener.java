package dev.runline.harness.program.trial;

import dev.runline.harness.program.method.BuiltProgram;

/** Is told of each build that passed, so that it can be run again later. */
public interface BuildListener {
    BuildListener NONE = (test, method, product) -> {};

    void passed(ProgramCase test, String method, BuiltProgram product);
}
