package dev.runline.harness.run.affected.code;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A function that must never be called may have no code at all. It has the address of whichever function follows it in
 * one layout, and so a reference to it is known only by its name.
 */
final class EmptyFunctions {
    private final Layout layout;
    private final BitSet empty = new BitSet();
    private final BitSet addresses = new BitSet();
    private final Map<Long, List<Integer>> byAddress = new HashMap<>();

    /** A symbol with no size is not enough to tell, since functions in assembly often have none. */
    EmptyFunctions(LinkedFile file, Layout layout, List<UnwindTables.Frame> frames) {
        this.layout = layout;
        for (UnwindTables.Frame frame : frames) {
            if (frame.size() == 0 && frame.start() > 0) {
                addresses.set(frame.start());
            }
        }
        Symbols symbols = file.symbols;
        for (int symbol = 0; symbol < symbols.count(); symbol++) {
            if (symbols.isFunction(symbol)
                    && symbols.size(symbol) == 0
                    && file.role(symbols.section(symbol)) == Section.Role.CODE
                    && addresses.get((int) symbols.value(symbol))) {
                empty.set(symbol);
                byAddress
                        .computeIfAbsent(symbols.value(symbol), unused -> new ArrayList<>())
                        .add(symbol);
            }
        }
    }

    boolean isOne(int symbol) {
        return empty.get(symbol);
    }

    /** The symbol of the one that a reference without a symbol means, or -1. Such a reference stays in its source file. */
    int meant(int place, long address) {
        if (address > 0 && address <= Integer.MAX_VALUE && addresses.get((int) address)) {
            int referrer = layout.at(place).symbol;
            int there = layout.at((int) address).symbol;
            for (int symbol : byAddress.getOrDefault(address, List.of())) {
                if (layout.areSiblings(referrer, symbol)
                        && (there < 0 || isOne(there) || !layout.areSiblings(referrer, there))) {
                    return symbol;
                }
            }
        }
        return -1;
    }
}
