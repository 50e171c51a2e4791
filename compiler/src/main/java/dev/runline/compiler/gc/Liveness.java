package dev.runline.compiler.gc;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Instruction;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The usual backward data flow: a root is live if some path reads it before overwriting it. */
final class Liveness {
    private final ControlFlow flow;
    private final Effects effects;
    private final Map<BasicBlock, BitSet> atStart = new HashMap<>();
    private final Map<Instruction, BitSet> after = new HashMap<>();

    /** The sets are kept only for the instructions that are asked for. */
    Liveness(ControlFlow flow, Effects effects, Collection<Instruction> wanted) {
        this.flow = flow;
        this.effects = effects;
        wanted.forEach(instruction -> after.put(instruction, new BitSet()));
        Deque<BasicBlock> pending = new ArrayDeque<>(flow.blocks());
        Set<BasicBlock> queued = new HashSet<>(pending);
        while (!pending.isEmpty()) {
            BasicBlock block = pending.removeLast();
            queued.remove(block);
            BitSet live = walkBack(block);
            if (!live.equals(atStart.put(block, live))) {
                block.predecessors().stream().filter(queued::add).forEach(pending::addFirst);
            }
        }
    }

    BitSet after(Instruction instruction) {
        return requireNonNull(after.get(instruction));
    }

    /** A callee keeps its own arguments alive, but not the slots whose addresses it gets. */
    BitSet across(CallSite call) {
        BitSet live = (BitSet) after(call).clone();
        live.andNot(effects.writes(call));
        live.or(effects.inSlots(effects.reads(call)));
        return live;
    }

    private BitSet walkBack(BasicBlock block) {
        BitSet live = new BitSet();
        for (BasicBlock successor : block.successors()) {
            live.or(atStart.getOrDefault(successor, new BitSet()));
        }
        live.or(effects.readsOnLeaving(block));
        List<Instruction> instructions = flow.instructions(block);
        for (int i = instructions.size() - 1; i >= 0; i--) {
            Instruction instruction = instructions.get(i);
            after.computeIfPresent(instruction, (key, old) -> (BitSet) live.clone());
            live.andNot(effects.writes(instruction));
            live.or(effects.reads(instruction));
        }
        return live;
    }
}
