package dev.runline.compiler.passes;

import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Pass;
import dev.runline.compiler.ir.Statistic;

/** Counts functions, blocks and instructions, in the words of LLVM's pass of this name. */
final class InstCount implements Pass {
    @Override
    public String name() {
        return "instcount";
    }

    @Override
    public void run(Module module) {
        Census census = new Census(module);
        count("non-external functions", census.functions);
        count("basic blocks", census.blocks);
        count("instructions (of all types)", census.instructions);
        census.opcodes.forEach((opcode, count) -> count(opcode + " insts", count));
    }

    private void count(String things, long count) {
        new Statistic(name(), "Number of " + things).add(count);
    }
}
