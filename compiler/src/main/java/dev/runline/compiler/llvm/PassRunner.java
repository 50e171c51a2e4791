package dev.runline.compiler.llvm;

import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMPassBuilderOptionsRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** Runs pipelines of LLVM's passes. Analyses do not carry over from one pipeline to the next. */
public final class PassRunner {
    /** The settings of a command without options. */
    public static final Settings PLAIN = new Settings("default", false, false, true);

    private final @Nullable TargetMachine machine;
    private final Settings settings;

    /** With {@code log}, each pass and analysis is named on descriptor 2 as it runs. */
    public record Settings(String aliasAnalyses, boolean verifyEach, boolean log, boolean unrollLoops) {}

    /** Without a machine, passes get LLVM's generic costs. */
    public PassRunner(@Nullable TargetMachine machine, Settings settings) {
        this.machine = machine;
        this.settings = settings;
    }

    /** Takes the syntax of {@code -passes=}. Nothing runs if any of it is wrong. */
    public void run(IrModule module, String pipeline) throws LlvmException {
        LLVMPassBuilderOptionsRef options = LLVM.LLVMCreatePassBuilderOptions();
        try (Memory passes = Memory.of(pipeline);
                Memory aliasAnalyses = Memory.of(settings.aliasAnalyses())) {
            LLVM.LLVMPassBuilderOptionsSetAAPipeline(options, aliasAnalyses);
            LLVM.LLVMPassBuilderOptionsSetVerifyEach(options, settings.verifyEach() ? 1 : 0);
            LLVM.LLVMPassBuilderOptionsSetDebugLogging(options, settings.log() ? 1 : 0);
            LLVM.LLVMPassBuilderOptionsSetLoopUnrolling(options, settings.unrollLoops() ? 1 : 0);
            LlvmException.check(
                    LLVM.LLVMRunPasses(module.handle(), passes, machine == null ? null : machine.handle(), options));
        } finally {
            LLVM.LLVMDisposePassBuilderOptions(options);
        }
    }

    /** Whether LLVM has a pass of this name. */
    public static boolean isPass(String name) {
        return !name.contains("(")
                && !name.contains(")")
                && !name.contains(",")
                && new PassRunner(null, PLAIN)
                        .problemWith("module(" + name + ")")
                        .isEmpty();
    }

    /** What LLVM would say against a pipeline. Nothing runs. */
    public Optional<String> problemWith(String pipeline) {
        // The parser stops at the first name that it does not know.
        String end = "end-of-probe";
        try (IrContext context = new IrContext()) {
            new PassRunner(machine, PLAIN).run(context.createModule(""), pipeline + "," + end);
            throw new IllegalStateException("LLVM has a pass named " + end);
        } catch (LlvmException e) {
            boolean reachedEnd = !pipeline.contains(end) && e.text().endsWith("pass '" + end + "'");
            return reachedEnd ? Optional.empty() : Optional.of(e.text().replace("," + end, ""));
        }
    }

    /** Prints the name of every pass and analysis on descriptor 1. */
    public static void printNames() {
        // The list is fixed, and the method never looks at its PassBuilder.
        NativeFunction.named("_ZN4llvm11PassBuilder14printPassNamesERNS_11raw_ostreamE")
                .call(0, Output.standardOutput().address());
    }
}
