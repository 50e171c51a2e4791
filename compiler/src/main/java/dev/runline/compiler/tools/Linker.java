package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/**
 * llvm-link. The C API starts a new linker for each input, where the real tool keeps one, with its memory of named
 * types and debug info. Inputs where that could show are handed over, as is any link with a diagnostic.
 */
final class Linker extends StandIn {
    Linker() {
        super("llvm-link", Set.of("-f", "-S"));
    }

    @Override
    boolean takes(int inputs) {
        return inputs >= 1;
    }

    @Override
    OptionalInt run(PlainCommand command, List<Source> sources, IrContext context) {
        for (Source source : sources) {
            if (!isPlain(source, sources.size() > 1)) {
                return OptionalInt.empty();
            }
        }
        List<String> diagnostics = new ArrayList<>();
        context.listen((severity, message) -> diagnostics.add(severity));
        context.uniqueDebugTypes();
        IrModule linked = context.createModule("llvm-link");
        try {
            for (Source source : sources) {
                IrModule module = source.isBitcode() ? context.parseLazily(source) : context.parse(source);
                if (module.hasDebugInfo() || !linked.link(module)) {
                    return OptionalInt.empty();
                }
            }
        } catch (LlvmException malformed) {
            return OptionalInt.empty();
        }
        if (!diagnostics.isEmpty() || !linked.isValid()) {
            return OptionalInt.empty();
        }
        String output = command.output();
        return write(linked, output == null ? "-" : output, command.switches().contains("-S"), "error: ");
    }

    private static boolean isPlain(Source source, boolean amongOthers) {
        if (source.isBitcode()) {
            BitcodeOutline outline = BitcodeOutline.of(source).orElse(null);
            return outline != null && !outline.hasModuleAssembly() && !(amongOthers && outline.hasNamedTypes());
        }
        TextOutline outline = new TextOutline(source);
        return !outline.mayHaveModuleAssembly()
                && !outline.mayHaveDebugInfo()
                && !(amongOthers && outline.mayHaveNamedTypes());
    }
}
