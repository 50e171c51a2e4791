package dev.runline.compiler.gc;

import dev.runline.compiler.ir.Instruction;

/** Valid IR whose references the statepoints pass could not keep alive. */
public final class UnsupportedIrException extends RuntimeException {
    UnsupportedIrException(Instruction instruction, String problem) {
        super("in '" + instruction.function().name() + "': " + problem + "\n  " + instruction, null, false, false);
    }
}
