import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;

/** Makes the mistake that the module's first function is named for. */
public class Misbehave implements Pass {
    private Function kept;

    @Override
    public String name() {
        return "misbehave";
    }

    @Override
    public void run(Module module) {
        Function first = module.functions().get(0);
        switch (first.name()) {
            case "throws" -> throw new UnsupportedOperationException("not written yet");
            case "breaks" -> first.blocks().get(0).terminator().orElseThrow().erase();
            case "keeps" -> {
                if (kept != null) {
                    kept.name();
                }
                kept = first;
            }
            case "sets" -> System.out.println("; was " + System.setProperty("misbehave", "set"));
            default -> System.out.print("; nothing to do");
        }
    }
}
