package dev.runline.compiler.gc;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the roots of a function, and says which of them each instruction reads and which it overwrites. */
final class Effects {
    private final List<Root> roots = new ArrayList<>();
    private final Map<Root, Integer> numbers = new HashMap<>();
    private final Map<Value, BitSet> reads = new HashMap<>();
    private final Map<Instruction, BitSet> writes = new HashMap<>();
    private final BitSet inSlots = new BitSet();

    int number(Root root) {
        return numbers.computeIfAbsent(root, added -> {
            inSlots.set(roots.size(), added instanceof Root.InSlot);
            roots.add(added);
            return roots.size() - 1;
        });
    }

    List<Root> roots(BitSet set) {
        return set.stream().mapToObj(roots::get).toList();
    }

    /** A new set of those among them that are in stack slots. */
    BitSet inSlots(BitSet set) {
        BitSet subset = (BitSet) set.clone();
        subset.and(inSlots);
        return subset;
    }

    BitSet reads(Instruction instruction) {
        return reads.computeIfAbsent(instruction, key -> new BitSet());
    }

    /** What the phis of the next block take from this one. */
    BitSet readsOnLeaving(BasicBlock block) {
        return reads.computeIfAbsent(block, key -> new BitSet());
    }

    BitSet writes(Instruction instruction) {
        return writes.computeIfAbsent(instruction, key -> new BitSet());
    }
}
