package dev.runline.compiler.tools;

import java.util.List;
import java.util.Optional;

/** The embedded tools by name. Looking one up does not load LLVM. */
public final class EmbeddedTools {
    private static final List<String> NAMES = List.of("opt", "llvm-as", "llvm-dis", "llvm-link", "llc", "cbe", "kal");

    private EmbeddedTools() {}

    public static List<String> names() {
        return NAMES;
    }

    public static Optional<EmbeddedTool> named(String name) {
        return switch (name) {
            case "opt" -> Optional.of(new Optimizer());
            case "llvm-as" -> Optional.of(new Assembler());
            case "llvm-dis" -> Optional.of(new Disassembler());
            case "llvm-link" -> Optional.of(new Linker());
            case "llc", "cbe" -> Optional.of(new CCodeGenerator(name));
            case "kal" -> Optional.of(new Kaleidoscope());
            default -> Optional.empty();
        };
    }
}
