package dev.runline.harness.shell;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;

/** The ways of expecting a command to fail. */
enum Negation {
    /** lit's {@code !}: any failure will do. */
    BANG,
    /** {@code not} as lit's shell does it: a crash is still a failure, through any number of them. */
    LIT_NOT,
    /** The {@code not} program. */
    NOT,
    /** {@code not --crash}. */
    CRASH;

    Exit apply(Exit exit, OutputStream err) throws IOException {
        if (this == BANG || this == LIT_NOT) {
            return this == LIT_NOT && exit.crashed() ? exit : Exit.of(exit.succeeded() ? 1 : 0);
        }
        // 126 and 127 are a shell's way to say that it could not run a command.
        if (exit.crashed() || exit.code() == 126 || exit.code() == 127) {
            String cause = exit.crashed()
                    ? exit.signalName()
                    : exit.code() == 127 ? "No such file or directory" : "Program could not be executed";
            err.write(Utf8.encode("error: " + cause + "\n"));
            return Exit.of(this == CRASH && exit.crashed() ? 0 : 1);
        }
        return Exit.of(this == CRASH || exit.succeeded() ? 1 : 0);
    }
}
