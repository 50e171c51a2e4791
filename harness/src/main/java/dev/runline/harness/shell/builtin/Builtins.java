package dev.runline.harness.shell.builtin;

import dev.runline.harness.filecheck.FileCheck;
import dev.runline.harness.tool.Tool;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which commands are built in. */
public final class Builtins {
    /** The helpers of every suite, each with the class that its executable runs. */
    public static final Map<String, String> HELPERS = Map.of(
            "FileCheck", "dev.runline.harness.filecheck.FileCheck",
            "fpcmp", "dev.runline.harness.shell.builtin.Fpcmp",
            "count", "dev.runline.harness.shell.builtin.Count",
            "split-file", "dev.runline.harness.shell.builtin.SplitFile",
            "prcontext", "dev.runline.harness.shell.builtin.PrContext");

    private Builtins() {}

    public static Optional<Tool> helper(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "FileCheck" -> new FileCheck();
                    case "fpcmp" -> new Fpcmp();
                    case "count" -> new Count();
                    case "split-file" -> new SplitFile();
                    case "prcontext" -> new PrContext();
                    default -> null;
                });
    }

    /** The commands of lit's own shell, which differ from the system's in their flags and output. */
    public static Optional<Tool> ofLit(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "echo" -> new LitEcho();
                    case "cat" -> new LitCat();
                    case "diff" -> new LitDiff();
                    case "mkdir" -> new LitMkdir();
                    case "rm" -> new LitRm();
                    default -> null;
                });
    }

    /** Whether some uses of that system program have one. */
    public static boolean hasShortcut(String name) {
        return Shortcuts.NAMES.contains(name);
    }

    /** A stand-in for a system program, if it is sure to give the same bytes and status for these arguments. */
    public static Optional<Tool> shortcut(String name, List<String> arguments, Path directory) {
        return hasShortcut(name) ? Shortcuts.find(name, arguments, directory) : Optional.empty();
    }
}
