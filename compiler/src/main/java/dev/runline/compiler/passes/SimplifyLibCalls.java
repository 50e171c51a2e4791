package dev.runline.compiler.passes;

import dev.runline.compiler.ir.Debug;
import dev.runline.compiler.ir.Statistic;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LibraryCalls;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.PassRunner;

/** LLVM simplifies library calls inside instcombine. This runs that, and counts the calls that it did away with. */
public final class SimplifyLibCalls {
    public static final String NAME = "simplify-libcalls";

    /** The old instcombine ran until nothing changed; the new one, named plainly, fails if once is not enough. */
    public static final String INSTCOMBINE = "instcombine<max-iterations=1000;no-verify-fixpoint>";

    private SimplifyLibCalls() {}

    static void run(IrModule module, PassRunner runner) throws LlvmException {
        try (LibraryCalls calls = new LibraryCalls(module)) {
            runner.run(module, INSTCOMBINE);
            for (LibraryCalls.Gone call : calls.gone()) {
                Debug.log(() -> NAME + ": in " + call.caller() + ": " + call.callee());
                new Statistic(NAME, "Number of library calls simplified").increment();
                new Statistic(NAME, "Number of '" + call.callee() + "' calls simplified").increment();
            }
        }
    }
}
