package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.Module;
import java.util.List;

/** What all parts of one module's translation share. */
record Translation(
        Operators operators,
        Symbols symbols,
        Constants constants,
        Accesses accesses,
        StorageTypes storage,
        Signatures signatures) {
    static Translation of(Module module, List<Global> globals, Prelude prelude) {
        Operators operators = new Operators(module, prelude);
        Symbols symbols = new Symbols(module, globals);
        return new Translation(
                operators,
                symbols,
                new Constants(operators, symbols),
                new Accesses(operators),
                new StorageTypes(operators),
                new Signatures(operators));
    }
}
