package dev.runline.compiler.llvm;

import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.llvm.LLVM.LLVMErrorRef;
import org.bytedeco.llvm.LLVM.LLVMPassBuilderOptionsRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** Runs pipelines of LLVM's passes. Analyses do not carry over from one pipeline to the next. */
public final class PassRunner {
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
            LLVMErrorRef error =
                    LLVM.LLVMRunPasses(module.handle(), passes, machine == null ? null : machine.handle(), options);
            if (error != null) {
                BytePointer message = LLVM.LLVMGetErrorMessage(error);
                byte[] text = Memory.bytes(message);
                LLVM.LLVMDisposeErrorMessage(message);
                throw new LlvmException(text);
            }
        } finally {
            LLVM.LLVMDisposePassBuilderOptions(options);
        }
    }

    /** Prints the name of every pass and analysis on descriptor 1. */
    public static void printNames() {
        // The list is fixed, and the method never looks at its PassBuilder.
        NativeFunction.named("_ZN4llvm11PassBuilder14printPassNamesERNS_11raw_ostreamE")
                .call(0, Output.standardOutput().address());
    }
}
