package dev.runline.compiler.tools;

import dev.runline.compiler.kal.Kal;
import java.util.List;

/** kal, which sets none of LLVM's options and so shares the common workers. */
final class Kaleidoscope implements EmbeddedTool {
    @Override
    public int run(List<String> arguments) {
        return Kal.run(arguments);
    }

    @Override
    public boolean accepts(List<String> arguments) {
        return true;
    }
}
