package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Global;

/** The module holds something for which the back end has no right C. The message names it, and its place. */
public final class UntranslatableException extends RuntimeException {
    UntranslatableException(String what) {
        super(what, null, false, false);
    }

    UntranslatableException in(Global global) {
        return new UntranslatableException(getMessage() + ", in @" + global.name());
    }
}
