package dev.runline.cli.embedded;

import dev.runline.compiler.passes.PassFailure;
import dev.runline.compiler.toolchain.ToolchainException;
import dev.runline.compiler.tools.EmbeddedTool;
import dev.runline.compiler.tools.EmbeddedTools;
import dev.runline.harness.process.worker.JvmState;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of the embedded compiler's Java tools, as a worker runs it. It uses the process's own descriptors. */
final class BundledTool implements Tool {
    private final String name;
    private final EmbeddedTool tool;
    private boolean changedByPlugin;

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
        if (invocation.arguments().stream().noneMatch(argument -> argument.contains("-load-pass-plugin"))) {
            return runTool(invocation);
        }
        // Our own tools keep no state in the JVM, but a user's pass may.
        List<Object> before = JvmState.settings();
        int status = runTool(invocation);
        changedByPlugin = !JvmState.settings().equals(before);
        return status;
    }

    private int runTool(Invocation invocation) {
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
        return tool.reusable() && !changedByPlugin;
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
