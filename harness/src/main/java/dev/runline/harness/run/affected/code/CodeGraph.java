package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The functions and data of one version of a file, each with a hash that is the same in any layout. A process does the
 * same with another version if that still has every part that {@link #partsUsedBy} gave: it starts in the same code, and
 * each reference that it follows leads to the same again. For any thread.
 */
public final class CodeGraph {
    /** Parts by index. Most of a test's are those of start-up, and many tests get the same object for {@code shared}. */
    public record Usage(BitSet shared, BitSet own) {}

    /**
     * What some functions lead to.
     *
     * @param reached by their references
     * @param nearby what those may really mean
     * @param further reached from either
     * @param used the parts of all these that are inputs
     */
    private record Closure(BitSet functions, BitSet reached, BitSet nearby, BitSet further, BitSet used) {}

    private final List<Part> parts;
    private final Part root;
    private final Symbols symbols;
    private final List<Section> sections;
    private final int[] starts;

    /** Those that no reference to a neighbour can mean. */
    private final BitSet unreachable = new BitSet();

    /** Those whose content is in the hash of whatever refers to them. */
    private final BitSet embedded = new BitSet();

    private final long[] hashes;

    /** Of the functions that every test so far has executed. */
    private @Nullable Closure common;

    private CodeGraph(LinkedFile file, long salt) throws IOException {
        var layout = new Layout(file);
        var linkage = new Linkage(file, layout, salt);
        starts = layout.parts().stream().mapToInt(part -> part.start).toArray();
        root = linkage.root;
        parts = new ArrayList<>(layout.parts());
        parts.add(root);
        symbols = file.symbols;
        sections = file.sections;
        LongStream.Builder all = LongStream.builder();
        for (Part part : parts) {
            all.add(hash(part.index));
            // Unnamed data is still there if it still has the user that it had, whoever else uses it now.
            for (Part other : part.embedded) {
                all.add(withUser(other, part));
            }
            unreachable.set(part.index, linkage.isNeverMeantByAnother(part));
            embedded.set(part.index, !part.isUnique && !part.isCode() && !linkage.apart.get(part.index));
        }
        embedded.clear(root.index);
        hashes = all.build().toArray();
        Arrays.sort(hashes);
    }

    /** {@code salt} must differ for each version of the file. */
    public static CodeGraph read(File path, long salt) throws IOException {
        try (var file = new RandomAccessFile(path, "r")) {
            return new CodeGraph(new LinkedFile(file), salt);
        } catch (IndexOutOfBoundsException | ArithmeticException | EOFException malformed) {
            throw new UnfitFileException("it is malformed");
        }
    }

    public int size() {
        return parts.size();
    }

    public boolean has(long hash) {
        return Arrays.binarySearch(hashes, hash) >= 0;
    }

    public long hash(int index) {
        Part part = parts.get(index);
        return part.isUnique || part.isCode() || part.user == null ? part.hash : withUser(part, part.user);
    }

    private static long withUser(Part part, Part user) {
        return Hash64.of(part.hash, user.name);
    }

    /** Such as "the function main". */
    public String describe(int index) {
        Part part = parts.get(index);
        if (part.equals(root)) {
            return "the list of constructors, libraries and dynamic symbols";
        } else if (part.name != 0) {
            return (part.isCode() ? "the function " : "the data ") + symbols.name(part.symbol);
        } else if (part.user != null && part.user.name != 0) {
            return (part.isCode() ? "code that is used by " : "a constant of ") + symbols.name(part.user.symbol);
        }
        return "an unnamed part of " + sections.get(part.section).name();
    }

    /** The functions at these addresses, and all that they can reach without calling another. */
    public Usage partsUsedBy(List<IntBuffer> lists) throws UnfitFileException {
        var functions = new BitSet(parts.size());
        functions.set(root.index);
        for (IntBuffer addresses : lists) { for (int i = 0; i < addresses.limit(); i++) {
            int index = Arrays.binarySearch(starts, addresses.get(i));
            if (index < 0) {
                throw new UnfitFileException("it has a function outside its sections of code");
            }
            functions.set(index); }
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
        visit(nearby, further, new BitSet());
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

    private void visit(BitSet from, BitSet reached, BitSet nearby) {
        BitSet fresh = copy(from);
        fresh.andNot(reached);
        for (int index = fresh.nextSetBit(0); index >= 0; index = fresh.nextSetBit(index + 1)) {
            visit(parts.get(index), reached, nearby);
        }
    }

    private static void visit(Part part, BitSet reached, BitSet nearby) {
        if (reached.get(part.index)) {
            return;
        }
        reached.set(part.index);
        for (Part.Range range : part.nearby) {
            nearby.set(range.first(), range.end());
        }
        for (Part other : part.reaches) {
            visit(other, reached, nearby);
        }
    }
}
