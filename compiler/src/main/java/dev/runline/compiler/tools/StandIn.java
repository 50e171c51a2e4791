package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.toolchain.Toolchain;
import dev.runline.compiler.toolchain.ToolchainException;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a bundled executable on its common commands, to save starting it. Whatever might come out differently
 * is handed over to the executable, before anything has been printed or written.
 */
abstract class StandIn implements EmbeddedTool {
    private static final int SIGNALLED = 128;

    private final String name;
    private final Set<String> switches;

    StandIn(String name, Set<String> switches) {
        this.name = name;
        this.switches = switches;
    }

    /** Whether the tool takes this many file names. */
    abstract boolean takes(int inputs);

    /** Returns the status, or nothing to hand the command over. */
    abstract OptionalInt run(PlainCommand command, List<Source> sources, IrContext context);

    @Override
    public final boolean accepts(List<String> arguments) {
        return parse(arguments) != null;
    }

    @Override
    public final int run(List<String> arguments) {
        Llvm.load();
        PlainCommand command = parse(arguments);
        if (command == null || Llvm.writesToTerminal()) {
            return handOver(arguments, null);
        }
        List<String> files = command.inputs().isEmpty() ? List.of("-") : command.inputs();
        for (String file : files) {
            // A pipe or a device could not be read a second time.
            if (!file.equals("-") && !new File(file).isFile()) {
                return handOver(arguments, null);
            }
        }
        Source standardInput = null;
        List<Source> sources = new ArrayList<>();
        try (IrContext context = new IrContext()) {
            for (String file : files) {
                Source source = Source.read(file);
                sources.add(source);
                standardInput = file.equals("-") ? source : standardInput;
            }
            OptionalInt status = run(command, sources, context);
            return status.isPresent() ? status.getAsInt() : handOver(arguments, standardInput);
        } catch (LlvmException unreadable) {
            return handOver(arguments, standardInput);
        } finally {
            Output.flushStandardStreams();
        }
    }

    /** Writes the result as all three tools do. They differ only in how they say that the file cannot be made. */
    static OptionalInt write(IrModule module, String file, boolean text, String errorPrefix) {
        try (Output output = Output.open(file)) {
            if (text) {
                output.writeText(module, false);
            } else {
                output.writeBitcode(module, true, false);
            }
            return OptionalInt.of(output.finish());
        } catch (LlvmException e) {
            e.print(errorPrefix);
            return OptionalInt.of(1);
        }
    }

    private @Nullable PlainCommand parse(List<String> arguments) {
        PlainCommand command = PlainCommand.parse(arguments, switches).orElse(null);
        return command != null && takes(command.inputs().size()) && Collections.frequency(command.inputs(), "-") < 2
                ? command
                : null;
    }

    private int handOver(List<String> arguments, @Nullable Source standardInput) {
        // Through env the tool gets its bare name as argv[0], which it prints in its messages.
        List<String> command = new ArrayList<>(List.of("/usr/bin/env", name));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
        builder.environment().put("PATH", Toolchain.ofThisProcess().bin().toString());
        if (standardInput != null) {
            builder.redirectInput(ProcessBuilder.Redirect.PIPE);
        }
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new ToolchainException("cannot start the bundled " + name + ": " + e.getMessage(), e);
        }
        if (standardInput != null) {
            try (OutputStream in = process.getOutputStream()) {
                in.write(standardInput.bytes());
            } catch (IOException closedEarly) {
                // The tool failed before it read its input, and has said why.
            }
        }
        int status = process.onExit().join().exitValue();
        if (status > SIGNALLED) {
            // These tools never exit with such a status, so it was a signal.
            Llvm.raise(status - SIGNALLED);
        }
        return status;
    }
}
