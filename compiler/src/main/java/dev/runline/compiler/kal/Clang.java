package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.toolchain.Toolchain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs the bundled clang. */
final class Clang {
    private Clang() {}

    /** If it fails, the message is the given one and what it printed. */
    static void run(List<String> arguments, String failure) throws IOException, CommandException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, Toolchain.ofThisProcess().bin().resolve("clang").toString());
        Process clang = new ProcessBuilder(command).redirectErrorStream(true).start();
        clang.getOutputStream().close();
        String said = new String(clang.getInputStream().readAllBytes(), UTF_8);
        if (clang.onExit().join().exitValue() != 0) {
            throw new CommandException(failure + ":\n" + said.strip());
        }
    }
}
