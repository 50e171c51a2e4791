package dev.runline.compiler.passes;

import java.util.List;

/**
 * What a command wants to see of its passes. LLVM reads the same options for its own.
 *
 * @param verify whether to verify the module after each Java pass
 * @param log whether to name each pass as it runs
 */
public record Instrumentation(
        boolean statistics,
        boolean time,
        boolean verify,
        boolean log,
        boolean printLiveSets,
        boolean clobberNonLive,
        Selection debug,
        Selection printBefore,
        Selection printAfter) {
    /** All passes, or those with the given names. */
    public record Selection(boolean all, List<String> names) {
        boolean has(String pass) {
            return all || names.contains(pass);
        }
    }
}
