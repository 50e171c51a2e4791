package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.StandardError;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** llvm-dis. */
final class Disassembler extends StandIn implements IrContext.Listener {
    Disassembler() {
        super("llvm-dis", Set.of("-f"));
    }

    @Override
    boolean takes(int inputs) {
        return inputs <= 1;
    }

    @Override
    OptionalInt run(PlainCommand command, List<Source> sources, IrContext context) {
        Source source = sources.get(0);
        BitcodeOutline outline = BitcodeOutline.of(source).orElse(null);
        if (outline == null || outline.hasSummary()) {
            return OptionalInt.empty();
        }
        context.listen(this);
        try {
            return write(context.parse(source), command.outputOr(".bc", ".ll"), true, "");
        } catch (LlvmException malformed) {
            return OptionalInt.empty();
        }
    }

    @Override
    public void diagnosed(String severity, byte[] message) {
        StandardError.print("llvm-dis: " + severity + ": ", message, "\n");
    }
}
