package dev.runline.compiler.gc;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blocks of a function that can be reached, with their instructions as they were when this was made. */
final class ControlFlow {
    private final Map<BasicBlock, List<Instruction>> instructions = new LinkedHashMap<>();

    private final BasicBlock entry;

    ControlFlow(Function function) {
        entry = function.blocks().get(0);
        Set<BasicBlock> reached = reachableFrom(List.of(entry));
        for (BasicBlock block : function) {
            if (reached.contains(block)) {
                instructions.put(block, block.instructions());
            }
        }
    }

    BasicBlock entry() {
        return entry;
    }

    /** In the function's order. */
    List<BasicBlock> blocks() {
        return List.copyOf(instructions.keySet());
    }

    boolean reaches(BasicBlock block) {
        return instructions.containsKey(block);
    }

    List<Instruction> instructions(BasicBlock block) {
        return instructions.getOrDefault(block, List.of());
    }

    List<Instruction> instructions() {
        return instructions.values().stream().flatMap(List::stream).toList();
    }

    List<Instruction> restOfBlock(Instruction start) {
        List<Instruction> own = instructions(start.block());
        return own.subList(own.indexOf(start) + 1, own.size());
    }

    /** All that can run after this one. */
    List<Instruction> after(Instruction start) {
        List<Instruction> later = new ArrayList<>(restOfBlock(start));
        reachableFrom(start.block().successors()).forEach(block -> later.addAll(instructions(block)));
        return later;
    }

    private static Set<BasicBlock> reachableFrom(List<BasicBlock> starts) {
        Set<BasicBlock> reached = new HashSet<>(starts);
        Deque<BasicBlock> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            pending.remove().successors().stream().filter(reached::add).forEach(pending::add);
        }
        return reached;
    }
}
