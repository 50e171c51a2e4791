import dev.runline.compiler.ir.BinaryOperator;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Debug;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionPass;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Statistic;

/** Turns x + x into x * 2. */
public class Doubling implements FunctionPass {
    private static final Statistic DOUBLED = new Statistic("doubling", "Number of sums doubled");

    @Override
    public String name() {
        return "doubling";
    }

    @Override
    public void runOnFunction(Function function) {
        for (Instruction instruction : function.instructions()) {
            if (instruction instanceof BinaryOperator sum && sum.opcode() == Opcode.ADD && sum.left() == sum.right()) {
                Debug.log(() -> "doubling " + sum.name());
                sum.replaceWith(Builder.before(sum).binary(Opcode.MUL, sum.left(), ConstantInt.of(sum.type(), 2)));
                DOUBLED.increment();
            }
        }
    }
}
