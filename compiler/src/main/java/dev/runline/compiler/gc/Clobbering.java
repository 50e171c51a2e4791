package dev.runline.compiler.gc;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.ConstantExpr;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Value;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Overwrites the dead references in stack slots before each call, so that a wrong live set shows. */
final class Clobbering {
    /** No address on any machine; the collector knows it too. */
    private static final long PATTERN = 0xdeaddeaddeaddeadL;

    private Clobbering() {}

    /** A reference is overwritten once after each use, and not at every later call, which would be quadratic. */
    static void insert(ControlFlow flow, Effects effects, Map<CallSite, BitSet> liveSets) {
        Map<BasicBlock, BitSet> atStart = new HashMap<>();
        Map<CallSite, BitSet> stale = new LinkedHashMap<>();
        Set<BasicBlock> pending = new LinkedHashSet<>(flow.blocks());
        while (!pending.isEmpty()) {
            BasicBlock block = pending.iterator().next();
            pending.remove(block);
            BitSet intact = (BitSet) atStart.getOrDefault(block, new BitSet()).clone();
            for (Instruction instruction : flow.instructions(block)) {
                if (instruction instanceof CallSite call && liveSets.containsKey(call)) {
                    intact.andNot(liveSets.get(call));
                    stale.put(call, intact);
                    intact = effects.inSlots(liveSets.get(call));
                }
                intact.or(effects.inSlots(effects.writes(instruction)));
                intact.or(effects.inSlots(effects.reads(instruction)));
            }
            for (BasicBlock successor : block.successors()) {
                BitSet known = atStart.computeIfAbsent(successor, key -> new BitSet());
                int before = known.cardinality();
                known.or(intact);
                if (known.cardinality() > before) {
                    pending.add(successor);
                }
            }
        }
        stale.forEach((call, dead) -> {
            Module module = call.module();
            Value garbage = ConstantExpr.cast(
                    Opcode.INT_TO_PTR,
                    ConstantInt.of(module.integerType(64), PATTERN),
                    module.pointerType(Statepoints.ADDRESS_SPACE));
            effects.roots(dead).forEach(root -> ((Root.InSlot) root).store(Builder.before(call), garbage));
        });
    }
}
