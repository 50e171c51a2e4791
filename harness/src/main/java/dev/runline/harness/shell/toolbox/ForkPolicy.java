package dev.runline.harness.shell.toolbox;

import java.nio.file.Path;
import java.util.Set;

/**
 * Which native tools run from a fork server.
 *
 * @param known whether LLVM's and clang's do, which are slow to load
 * @param named more tools, by file name
 */
public record ForkPolicy(boolean known, Set<String> named) {
    public static final ForkPolicy DEFAULT = new ForkPolicy(true, Set.of());

    private static final Set<String> KNOWN = Set.of(
            "opt",
            "llc",
            "lli",
            "lld",
            "ld.lld",
            "ld64.lld",
            "wasm",
            "FileCheck",
            "clang",
            "clang++",
            "flang",
            "llvm",
            "mlir",
            "bugpoint",
            "dsymutil",
            "obj2yaml",
            "yaml2obj",
            "verify-uselistorder");

    boolean forks(Path executable) {
        String name = String.valueOf(executable.getFileName());
        int firstDash = name.indexOf('-');
        // opt-22, llvm-mc, clang-tidy, verify-uselistorder-22
        return named.contains(name)
                || (known
                        && (KNOWN.contains(name)
                                || (firstDash > 0
                                        && (KNOWN.contains(name.substring(0, firstDash))
                                                || KNOWN.contains(name.substring(0, name.lastIndexOf('-')))))));
    }
}
