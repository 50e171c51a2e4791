package dev.runline.compiler.kal;

import dev.runline.compiler.toolchain.Toolchain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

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
                Clang.run(List.of(linker, file.toString(), "-lm", "-o", output), "cannot link " + program);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new CommandException("cannot link " + program + ": " + e.getMessage());
        }
    }
}
