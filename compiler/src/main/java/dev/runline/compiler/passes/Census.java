package dev.runline.compiler.passes;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Trace;
import java.util.EnumMap;
import java.util.Map;

/** How much of each thing a module holds. */
final class Census {
    final Map<Opcode, Long> opcodes = new EnumMap<>(Opcode.class);
    long functions;
    long blocks;
    long instructions;

    Census(Module module) {
        for (Function function : module) {
            functions += function.isDeclaration() ? 0 : 1;
            for (BasicBlock block : function) {
                blocks++;
                for (Instruction instruction : block) {
                    instructions++;
                    opcodes.merge(instruction.opcode(), 1L, Long::sum);
                }
            }
        }
    }

    static Census of(IrModule module) {
        try (Module view = Views.of(module)) {
            return new Census(view);
        }
    }

    /** Worded so that no pattern for one of instcount's lines can match. */
    void countChangesSince(Census before, String group) {
        countChange(group, "functions", functions - before.functions);
        countChange(group, "basic blocks", blocks - before.blocks);
        countChange(group, "instructions", instructions - before.instructions);
        for (Opcode opcode : Opcode.values()) {
            long change = opcodes.getOrDefault(opcode, 0L) - before.opcodes.getOrDefault(opcode, 0L);
            countChange(group, opcode + " insts", change);
        }
    }

    private static void countChange(String group, String things, long change) {
        Trace.count(group, "Net " + things + (change < 0 ? " removed" : " added"), Math.abs(change));
    }
}
