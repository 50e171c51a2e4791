package dev.runline.harness.triage.reduce.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Questions and repairs that follow a function's branches. */
public final class ControlFlow {
    private ControlFlow() {}

    /** The labels of the blocks that can be reached only through that one, which is among them. */
    public static Set<String> dominatedBy(IrFunction function, String label) {
        Set<String> all = reachable(function, "");
        all.removeAll(reachable(function, label));
        return all;
    }

    private static Set<String> reachable(IrFunction function, String avoided) {
        var blocks = new HashMap<String, IrBlock>();
        function.blocks().forEach(block -> blocks.put(block.label(), block));
        var seen = new HashSet<String>();
        var pending = new ArrayDeque<>(List.of(function.blocks().get(0).label()));
        while (!pending.isEmpty()) {
            IrBlock block = blocks.get(pending.pop());
            if (block != null && !block.label().equals(avoided) && seen.add(block.label())) {
                pending.addAll(block.successors());
            }
        }
        return seen;
    }

    /** After branches were changed: drops the blocks that cannot be reached, and gives each phi its block's edges. */
    public static IrFunction repaired(IrFunction function) {
        Set<String> alive = reachable(function, "");
        List<IrBlock> blocks = function.blocks().stream()
                .filter(block -> alive.contains(block.label()))
                .toList();
        Map<String, List<String>> predecessors = predecessors(blocks);
        return function.with(blocks.stream()
                .map(block -> block.with(block.instructions().stream()
                        .map(each ->
                                each.is("phi") ? forEdges(each, requireNonNull(predecessors.get(block.label()))) : each)
                        .toList()))
                .toList());
    }

    private static IrInstruction forEdges(IrInstruction phi, List<String> edges) {
        List<Map.Entry<String, String>> pairs = phi.incoming();
        List<Map.Entry<String, String>> kept = edges.stream()
                .map(edge -> pairs.stream()
                        .filter(pair -> pair.getValue().equals(edge))
                        .findFirst()
                        .orElseThrow(() -> new UnknownIrException("a phi that lacks an edge")))
                .toList();
        return kept.size() == pairs.size() ? phi : phi.withIncoming(kept);
    }

    /** With a label for each edge. */
    public static Map<String, List<String>> predecessors(List<IrBlock> blocks) {
        var predecessors = new HashMap<String, List<String>>();
        for (IrBlock block : blocks) {
            block.successors()
                    .forEach(next -> predecessors
                            .computeIfAbsent(next, unused -> new ArrayList<>())
                            .add(block.label()));
        }
        return predecessors;
    }

    /** Joins each of these blocks to the one before it, where only a jump from there leads to it. */
    public static IrFunction joined(IrFunction function, Collection<String> labels) {
        IrFunction current = function;
        for (String label : labels) {
            var blocks = new LinkedHashMap<String, IrBlock>();
            current.blocks().forEach(block -> blocks.put(block.label(), block));
            List<String> before = predecessors(current.blocks()).getOrDefault(label, List.of());
            IrBlock first = before.size() == 1 ? blocks.get(before.get(0)) : null;
            if (first != null
                    && first.successors().size() == 1
                    && first.terminator().is("br")) {
                var values = new HashMap<>(Map.of(label, first.label()));
                var moved = new ArrayList<>(requireNonNull(blocks.remove(label)).instructions());
                while (moved.get(0).is("phi")) {
                    IrInstruction phi = moved.remove(0);
                    values.put(phi.name(), phi.incoming().get(0).getKey());
                }
                blocks.put(first.label(), first.endingIn(moved));
                current = current.with(List.copyOf(blocks.values())).replacing(values);
            }
        }
        return current;
    }
}
