package dev.runline.compiler.opt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.GlobalOptions;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Output;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.StandardError;
import dev.runline.compiler.llvm.TargetMachine;
import dev.runline.compiler.passes.Instrumentation;
import dev.runline.compiler.passes.Pipeline;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** One run of opt: read, verify, run the passes, verify, write. */
final class Optimization {
    private final Request request;
    private final PassRunner.Settings passes;
    private final TargetMachine.Settings target;
    private final Instrumentation instrumentation;

    Optimization(Request request) throws UsageException {
        this.request = request;
        this.passes = request.passSettings();
        this.target = request.targetSettings();
        this.instrumentation = request.instrumentation();
    }

    int run() throws UsageException, LlvmException {
        if (target.cpu().equals("help") || target.features().contains("help")) {
            // LLVM prints that help once in a process.
            ProcessOptions.spend();
        }
        ModuleReader reader = new ModuleReader(request, target);
        try (IrContext context = new IrContext()) {
            request.configure(context);
            IrModule module = reader.read(context, request.input);
            if (request.has("strip-debug")) {
                module.stripDebugInfo();
            }
            if (request.has("strip-named-metadata")) {
                module.stripNamedMetadata();
            }
            if (!request.has("disable-verify") && !module.verifyAloud()) {
                throw new LlvmException(request.input + ": error: input module is broken!");
            }
            try (Output output = openOutput();
                    TargetMachine machine = reader.machineFor(module)) {
                boolean withheld = output != null && !request.has("S") && !request.has("f") && output.refusesBitcode();
                setFunctionAttributes(module, machine != null);
                String report = transform(module, machine);
                int status = output == null || withheld ? 0 : write(module, output);
                print(report);
                return status;
            }
        }
    }

    private @Nullable Output openOutput() throws UsageException {
        String file = request.value("o");
        if (request.has("disable-output")) {
            if (!file.isEmpty()) {
                StandardError.println("WARNING: The -o (output filename) option is ignored when\n"
                        + "the --disable-output option is used.");
            }
            return null;
        }
        try {
            return Output.open(file.isEmpty() ? "-" : file);
        } catch (LlvmException e) {
            throw new UsageException(e.text());
        }
    }

    private void setFunctionAttributes(IrModule module, boolean targeted) {
        boolean needed = !target.cpu().isEmpty() || !target.features().isEmpty();
        for (Flag flag : request.llvmFlags) {
            needed |= OptionTable.isAttributeFlag(flag.name());
        }
        if (needed) {
            GlobalOptions.get()
                    .setFunctionAttributes(module, targeted ? target.cpu() : "", targeted ? target.features() : "");
        }
    }

    /** Returns the report of statistics and times. */
    private String transform(IrModule module, @Nullable TargetMachine machine) throws UsageException, LlvmException {
        String pipeline = request.pipeline();
        PassRunner runner = new PassRunner(machine, passes);
        boolean debugify = request.has("enable-debugify");
        if (debugify) {
            runner.run(module, "debugify");
        }
        String report = "";
        if (!pipeline.isEmpty()) {
            try (Pipeline stages = new Pipeline(request.java, runner, instrumentation)) {
                stages.run(module, pipeline);
                report = stages.report();
            }
        } else if (!passes.aliasAnalyses().equals("default")) {
            // Nothing will use the alias analyses, but a wrong name among them is still an error.
            new PassRunner(machine, new PassRunner.Settings(passes.aliasAnalyses(), false, false, true))
                    .run(module, "no-op-module");
        }
        // Setting up a pipeline costs more than verifying, so the pass runs only when it has something to say.
        if (!request.has("disable-verify") && (passes.log() || (!pipeline.isEmpty() && !module.isValid()))) {
            new PassRunner(machine, new PassRunner.Settings("default", false, passes.log(), true))
                    .run(module, "verify");
        }
        if (debugify) {
            runner.run(module, "check-debugify");
        }
        return report;
    }

    private void print(String report) throws UsageException {
        if (report.isEmpty()) {
            return;
        }
        String file = request.reportFile();
        byte[] bytes = report.getBytes(UTF_8);
        if (file.isEmpty() || file.equals("-")) {
            PrintStream stream = file.isEmpty() ? System.err : System.out;
            stream.writeBytes(bytes);
            stream.flush();
            return;
        }
        try (OutputStream stream = new FileOutputStream(file, true)) {
            stream.write(bytes);
        } catch (IOException e) {
            throw new UsageException("opt: cannot append to the -info-output-file " + e.getMessage());
        }
    }

    private int write(IrModule module, Output output) {
        boolean text = request.has("S");
        if (passes.log()) {
            StandardError.println("Running pass: " + (text ? "PrintModulePass" : "BitcodeWriterPass") + " on [module]");
        }
        if (text) {
            output.writeText(module, request.has("preserve-ll-uselistorder"));
        } else {
            output.writeBitcode(module, request.has("preserve-bc-uselistorder", true), request.has("module-hash"));
        }
        return output.finish();
    }
}
