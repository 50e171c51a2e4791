package dev.runline.harness.run.affected;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts of a file that a test depends on. A process does the same with another version of the file if that still
 * has every part that {@link #partsUsedBy} gave: it starts in the same code, and each reference that it follows leads to
 * the same again. For any thread.
 */
final class CodeGraph {
    /** Parts by index. Most of a test's are those of start-up, and many tests get the same object for {@code shared}. */
    record Usage(BitSet shared, BitSet own) {}

    /**
     * What some functions lead to.
     *
     * @param reached by their references
     * @param nearby what those may really mean
     * @param further reached from either
     * @param used the parts of all these that are inputs
     */
    private record Closure(BitSet functions, BitSet reached, BitSet nearby, BitSet further, BitSet used) {}

    final LinkedParts parts;

    private final BitSet unreachable = new BitSet();
    private final BitSet embedded = new BitSet();

    /** Of the functions that every test so far has executed. */
    private @Nullable Closure common;

    CodeGraph(LinkedParts parts) {
        this.parts = parts;
        for (int index = parts.size() - 1; index >= 0; index--) {
            unreachable.set(index, parts.isUnreachable(index));
            embedded.set(index, parts.isEmbedded(index));
        }
    }

    /** The functions at these addresses, and all that they can reach without calling another. */
    Usage partsUsedBy(List<IntBuffer> lists) throws UnfitFileException {
        var functions = new BitSet(parts.size());
        functions.set(parts.size() - 1);
        for (IntBuffer addresses : lists) {
            for (int i = 0; i < addresses.limit(); i++) {
                int index = parts.startingAt(addresses.get(i));
                if (index < 0) {
                    throw new UnfitFileException("it has a function outside its sections of code");
                }
                functions.set(index);
            }
        }
        Closure base = commonWith(functions);
        BitSet own = extend(base, functions).used();
        own.andNot(base.used());
        return new Usage(base.used(), own);
    }

    private synchronized Closure commonWith(BitSet functions) {
        BitSet both = copy(functions);
        if (common != null) {
            both.and(common.functions());
        }
        if (common == null || !both.equals(common.functions())) {
            var none = new BitSet();
            common = extend(new Closure(none, none, none, none, none), both);
        }
        return common;
    }

    private Closure extend(Closure base, BitSet functions) {
        BitSet reached = copy(base.reached());
        BitSet nearby = copy(base.nearby());
        visit(functions, reached, nearby);
        nearby.andNot(unreachable);
        // A neighbour is followed too, but not its own neighbours: that would soon be the whole file.
        BitSet further = copy(base.further());
        further.or(reached);
        visit(nearby, further, null);
        BitSet used = copy(further);
        used.andNot(embedded);
        used.or(nearby);
        return new Closure(functions, reached, nearby, further, used);
    }

    private static BitSet copy(BitSet bits) {
        var copy = new BitSet(bits.size());
        copy.or(bits);
        return copy;
    }

    /** Without recursion, since static data may be a list of any length. */
    private void visit(BitSet from, BitSet reached, @Nullable BitSet nearby) {
        BitSet fresh = copy(from);
        fresh.andNot(reached);
        reached.or(fresh);
        int[] pending = new int[fresh.cardinality()];
        int count = 0;
        for (int index = fresh.nextSetBit(0); index >= 0; index = fresh.nextSetBit(index + 1)) {
            pending[count++] = index;
        }
        while (count > 0) {
            int index = pending[--count];
            int[] first = parts.nearby.first();
            int[] items = parts.nearby.items();
            for (int i = first[index]; nearby != null && i < first[index + 1]; i += 2) {
                nearby.set(items[i], items[i + 1]);
            }
            first = parts.reached.first();
            items = parts.reached.items();
            for (int i = first[index]; i < first[index + 1]; i++) {
                if (!reached.get(items[i])) {
                    reached.set(items[i]);
                    pending = count < pending.length ? pending : Arrays.copyOf(pending, 2 * count);
                    pending[count++] = items[i];
                }
            }
        }
    }
}
