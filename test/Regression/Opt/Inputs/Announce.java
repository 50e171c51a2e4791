import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;
import java.util.List;

/** Makes each function print its first argument. */
public class Announce implements Pass {
    @Override
    public String name() {
        return "announce";
    }

    @Override
    public void run(Module module) {
        Function printf = module.function("printf")
                .orElseGet(() ->
                        module.addVariadicFunction("printf", module.integerType(32), List.of(module.pointerType())));
        for (Function function : module) {
            if (!function.isDeclaration()) {
                Builder.atStart(function.blocks().get(0))
                        .call(printf, List.of(module.addString("got %d\n"), function.arguments().get(0)));
            }
        }
    }
}
