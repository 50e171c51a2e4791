package dev.runline.compiler.llvm;

import java.util.List;

/** Prints the value of every option of LLVM's. */
public final class OptionValues {
    private OptionValues() {}

    public static void print() {
        GlobalOptions.get().parse("opt", List.of("-print-all-options"));
        NativeFunction.named("_ZN4llvm2cl17PrintOptionValuesEv").call();
        Output.flushStandardStreams();
    }
}
