package dev.runline.compiler.tools;

import dev.runline.compiler.opt.Opt;
import java.util.List;

/** opt, for which there is no bundled executable. */
final class Optimizer implements EmbeddedTool {
    @Override
    public int run(List<String> arguments) {
        return Opt.run(arguments);
    }

    @Override
    public boolean accepts(List<String> arguments) {
        return true;
    }

    @Override
    public String stateKey(List<String> arguments) {
        return Opt.stateKey(arguments);
    }

    @Override
    public boolean reusable() {
        return Opt.reusable();
    }
}
