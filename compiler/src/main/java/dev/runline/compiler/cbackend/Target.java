package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Module;
import java.util.regex.Pattern;

/** The machine that the C is for. A front end has already fitted its calls and layouts to it. */
final class Target {
    private static final Pattern SUPPORTED =
            Pattern.compile("(x86_64|amd64)(-unknown)?|(x86_64|amd64)-.*\\b(linux|unknown)(-(gnu|musl|elf))?");

    private Target() {}

    /** Gives the module the target's own data layout, as llc does. */
    static void adopt(Module module) {
        String triple = module.triple();
        if (triple.isEmpty() || SUPPORTED.matcher(triple).matches()) {
            module.targetThisMachine();
            triple = module.triple();
        }
        if (!SUPPORTED.matcher(triple).matches()) {
            throw new UntranslatableException("a module for " + triple + ", as it writes only for Linux on x86-64");
        }
    }
}
