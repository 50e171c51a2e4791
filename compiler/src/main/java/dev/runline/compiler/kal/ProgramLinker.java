package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.toolchain.Toolchain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes a program of an object file, with the bundled clang and lld and the system's C library. */
final class ProgramLinker {
    private ProgramLinker() {}

    static void link(byte[] object, String program) throws CommandException {
        Path bin = Toolchain.ofThisProcess().bin();
        try {
            Path file = Files.createTempFile("kal", ".o");
            try {
                Files.write(file, object);
                String linker = "--ld-path=" + bin.resolve("ld.lld");
                String output = new File(program).getAbsolutePath();
                Process clang = new ProcessBuilder(
                                bin.resolve("clang").toString(), linker, file.toString(), "-lm", "-o", output)
                        .redirectErrorStream(true)
                        .start();
                clang.getOutputStream().close();
                String said = new String(clang.getInputStream().readAllBytes(), UTF_8);
                if (clang.onExit().join().exitValue() != 0) {
                    throw new CommandException("cannot link " + program + ":\n" + said.strip());
                }
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new CommandException("cannot link " + program + ": " + e.getMessage());
        }
    }
}
