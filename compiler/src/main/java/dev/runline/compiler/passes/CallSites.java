package dev.runline.compiler.passes;

import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Debug;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionPass;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;
import dev.runline.compiler.ir.Statistic;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.llvm.StandardError;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Counts call sites by what they call. As {@code print<callsites>} it lists each function's callers instead. */
final class CallSites {
    private static final String NAME = "callsites";

    private CallSites() {}

    static final class Counter implements FunctionPass {
        @Override
        public String name() {
            return NAME;
        }

        @Override
        public void runOnFunction(Function function) {
            for (Instruction instruction : function.instructions()) {
                if (instruction instanceof CallSite call) {
                    Debug.log(() -> NAME + ": in " + function.name() + ": " + call);
                    count("call sites");
                    count(kind(call));
                    if (call.callee().equals(Optional.of(function))) {
                        count("self-recursive calls");
                    }
                }
            }
        }

        private static String kind(CallSite call) {
            if (call.callee().isEmpty()) {
                return call.isInlineAssembly() ? "inline assembly calls" : "indirect calls";
            }
            Function callee = call.callee().get();
            if (callee.isIntrinsic()) {
                return "calls to intrinsics";
            }
            return callee.isDeclaration() ? "calls to external functions" : "calls to defined functions";
        }

        private static void count(String things) {
            new Statistic(NAME, "Number of " + things).increment();
        }
    }

    static final class Printer implements Pass {
        @Override
        public String name() {
            return "print<" + NAME + ">";
        }

        @Override
        public void run(Module module) {
            for (Function function : module) {
                List<CallSite> calls = function.callSites();
                Map<String, Integer> callers = new TreeMap<>();
                calls.forEach(call -> callers.merge(call.function().name(), 1, Integer::sum));
                boolean escapes = function.uses().stream()
                                .filter(use -> !isBlockAddress(use.user(), function))
                                .count()
                        > calls.size();
                StandardError.println("Call sites of '" + function.name() + "': " + calls.size()
                        + (escapes ? " (address taken)" : ""));
                callers.forEach((caller, count) -> StandardError.println("  " + count + " in '" + caller + "'"));
            }
        }

        /** Such a constant uses the function too, but gives no way to call it. */
        private static boolean isBlockAddress(Value user, Function function) {
            return user instanceof Constant
                    && function.blocks().stream()
                            .anyMatch(block -> block.users().contains(user));
        }
    }
}
