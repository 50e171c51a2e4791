package dev.runline.compiler.tools;

import dev.runline.compiler.toolchain.ToolchainException;
import java.util.List;
import java.util.Optional;

/** Runs one embedded tool as a process, as the harness would: {@code java -Drunline.cache=DIR ToolMain NAME ARGUMENT...}. */
public final class ToolMain {
    /** LLVM recurses deeply on large functions, and the JVM gives its first thread only a megabyte. */
    private static final long STACK_SIZE = 256L << 20;

    private ToolMain() {}

    public static void main(String[] arguments) {
        Optional<EmbeddedTool> tool = EmbeddedTools.named(arguments.length == 0 ? "" : arguments[0]);
        if (tool.isEmpty()) {
            System.err.println("the first argument must be one of " + String.join(", ", EmbeddedTools.names()));
            System.exit(2);
        }
        List<String> rest = List.of(arguments).subList(1, arguments.length);
        new Command(tool.get(), rest).start();
    }

    private static final class Command extends Thread {
        private final EmbeddedTool tool;
        private final List<String> arguments;

        Command(EmbeddedTool tool, List<String> arguments) {
            super(null, null, "tool", STACK_SIZE);
            this.tool = tool;
            this.arguments = arguments;
        }

        @Override
        public void run() {
            int status = 2;
            try {
                status = tool.run(arguments);
            } catch (ToolchainException e) {
                System.err.println(e.getMessage());
            } catch (RuntimeException | Error e) {
                getUncaughtExceptionHandler().uncaughtException(this, e);
            }
            System.exit(status);
        }
    }
}
