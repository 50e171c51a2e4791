import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;
import java.util.List;

/** Prints why each mistake is refused, and then sends two calls to a function of another calling convention. */
public class Mistakes implements Pass {
    @Override
    public String name() {
        return "mistakes";
    }

    @Override
    public void run(Module module) {
        Function slow = module.function("slow").orElseThrow();
        Function fast = module.function("fast").orElseThrow();
        Function caller = module.function("caller").orElseThrow();
        BasicBlock entry = caller.blocks().get(0);
        Instruction pad = caller.blocks().get(1).instructions().get(0);

        attempt(() -> module.addFunction("puts", module.integerType(32), List.of(module.pointerType())));
        attempt(() -> module.addFunction("llvm.dbg.value", module.voidType(), List.of()));
        attempt(() -> slow.setName("llvm.dbg.declare"));
        attempt(() -> slow.replaceAllUsesWith(module.function("puts").orElseThrow()));
        attempt(() -> slow.addAttribute("noinline", ""));
        attempt(() -> Builder.atEnd(entry).call(slow, List.of()));
        attempt(() -> pad.setOperand(0, caller.arguments().get(0)));

        slow.replaceAllUsesWith(fast);
        Instruction invoke = entry.terminator().orElseThrow();
        invoke.setOperand(invoke.operands().size() - 1, fast);
    }

    private static void attempt(Runnable mistake) {
        try {
            mistake.run();
            System.out.println("accepted");
        } catch (IllegalArgumentException | IllegalStateException e) {
            System.out.println("refused: " + e.getMessage());
        }
    }
}
