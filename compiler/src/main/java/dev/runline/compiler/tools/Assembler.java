package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.StandardError;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** llvm-as. */
final class Assembler extends StandIn {
    Assembler() {
        super("llvm-as", Set.of("-f", "-disable-output"));
    }

    @Override
    boolean takes(int inputs) {
        return inputs <= 1;
    }

    @Override
    OptionalInt run(PlainCommand command, List<Source> sources, IrContext context) {
        Source source = sources.get(0);
        if (source.isBitcode()) {
            return OptionalInt.empty();
        }
        TextOutline outline = new TextOutline(source);
        if (outline.mayHaveSummary() || outline.mayHaveModuleAssembly() || outline.hasNul()) {
            return OptionalInt.empty();
        }
        IrModule module;
        try {
            module = context.parse(source);
        } catch (LlvmException e) {
            e.print("llvm-as: ");
            return OptionalInt.of(1);
        }
        if (!module.isValid()) {
            StandardError.println("llvm-as: assembly parsed, but does not verify as correct!");
            module.verifyAloud();
            return OptionalInt.of(1);
        }
        return command.switches().contains("-disable-output")
                ? OptionalInt.of(0)
                : write(module, command.outputOr(".ll", ".bc"), false, "");
    }
}
