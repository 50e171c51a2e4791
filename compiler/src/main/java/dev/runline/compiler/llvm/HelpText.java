package dev.runline.compiler.llvm;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** A tool's answer to {@code --help}. */
public final class HelpText {
    private HelpText() {}

    /** Prints the help.txt that lies beside the class. */
    public static void print(Class<?> tool) {
        try (InputStream help = requireNonNull(tool.getResourceAsStream("help.txt"))) {
            help.transferTo(System.out);
            System.out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
