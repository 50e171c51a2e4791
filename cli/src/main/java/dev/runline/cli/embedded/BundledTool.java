package dev.runline.cli.embedded;

import dev.runline.compiler.passes.PassFailure;
import dev.runline.compiler.toolchain.ToolchainException;
import dev.runline.compiler.tools.EmbeddedTool;
import dev.runline.compiler.tools.EmbeddedTools;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** One of the embedded compiler's Java tools, as a worker runs it. It uses the process's own descriptors. */
final class BundledTool implements Tool {
    private final String name;
    private final EmbeddedTool tool;

    BundledTool(String name) {
        this.name = name;
        this.tool = EmbeddedTools.named(name).orElseThrow();
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int run(Invocation invocation) {
        try {
            return tool.run(invocation.arguments());
        } catch (ToolchainException e) {
            throw new Crash(name + ": " + e.getMessage(), null);
        } catch (PassFailure e) {
            throw new Crash(String.valueOf(e.getMessage()), e.getCause());
        }
    }

    @Override
    public boolean reusable() {
        return tool.reusable();
    }

    /** Whatever a tool throws counts as a crash, which {@code not} does not accept. This prints as its message alone. */
    private static final class Crash extends RuntimeException {
        private final @Nullable Throwable inPass;

        Crash(String message, @Nullable Throwable cause) {
            super(message, null, false, false);
            this.inPass = cause;
        }

        @Override
        public void printStackTrace(PrintStream stream) {
            stream.println(getMessage());
            if (inPass != null) {
                inPass.printStackTrace(stream);
            }
        }
    }
}
