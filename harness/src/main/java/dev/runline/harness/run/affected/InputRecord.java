package dev.runline.harness.run.affected;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.FileStatus;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.Utf8;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** What each passing test of one suite depends on, and the file that keeps it. For any thread. */
final class InputRecord {
    private static final String MAGIC = "runline-affected 1\n";

    /** A test that passed, with hashes of its {@link Recipe}. */
    record Entry(long settings, long environment, IdSet inputs) {}

    /** An input, with the {@link FileStatus#stamp} of a version of its file for which it is known to hold, or 0. */
    static final class Slot {
        final Input input;
        volatile long stamp;

        Slot(Input input, long stamp) {
            this.input = input;
            this.stamp = stamp;
        }
    }

    /** What a test used of the version of a tool or library that has this stamp. */
    record Parts(String path, long stamp, LinkedParts all, CodeGraph.Usage usage) {}

    record Inputs(List<Slot> files, List<Parts> code) {}

    /** The numbers that the parts of one version have here. A test has tens of thousands, too many to look up anew. */
    private final class PartIds {
        final long stamp;

        /** By the part's index, and one higher; 0 for none yet. */
        final int[] byIndex;

        BitSet sharedParts = new BitSet();
        final BitSet sharedIds = new BitSet();

        PartIds(Parts parts) {
            stamp = parts.stamp();
            byIndex = new int[parts.all().size()];
        }

        void addTo(BitSet numbers, Parts parts) {
            if (!sharedParts.equals(parts.usage().shared())) {
                sharedParts = parts.usage().shared();
                sharedIds.clear();
                addTo(sharedIds, parts, sharedParts);
            }
            numbers.or(sharedIds);
            addTo(numbers, parts, parts.usage().own());
        }

        private void addTo(BitSet numbers, Parts parts, BitSet indexes) {
            for (int index = indexes.nextSetBit(0); index >= 0; index = indexes.nextSetBit(index + 1)) {
                if (byIndex[index] == 0) {
                    LinkedParts all = parts.all();
                    byIndex[index] = 1
                            + id(
                                    new Input(Input.Kind.PART, parts.path(), all.describe(index), all.hashes[index]),
                                    stamp);
                }
                numbers.set(byIndex[index] - 1);
            }
        }
    }

    private final long origin;
    private final List<Slot> slots = new ArrayList<>();
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** Filled only when a test has run. */
    private final Map<Input, Integer> ids = new HashMap<>();

    private final Map<String, PartIds> partIds = new HashMap<>();
    private int indexed;
    private boolean changed;

    /** An empty one. {@code origin} stands for this runline on this machine. */
    InputRecord(long origin) {
        this.origin = origin;
    }

    synchronized Optional<Entry> entry(String test) {
        return Optional.ofNullable(entries.get(test));
    }

    /** By number, as they are now. */
    synchronized Slot[] slots() {
        return slots.toArray(new Slot[0]);
    }

    synchronized void remove(String test) {
        changed |= entries.remove(test) != null;
    }

    synchronized void confirm(Slot slot, long stamp) {
        changed |= slot.stamp != stamp;
        slot.stamp = stamp;
    }

    synchronized void put(String test, long settings, long environment, Inputs inputs) {
        for (; indexed < slots.size(); indexed++) {
            ids.put(slots.get(indexed).input, indexed);
        }
        var numbers = new BitSet();
        for (Slot slot : inputs.files()) {
            numbers.set(id(slot.input, slot.stamp));
        }
        for (Parts parts : inputs.code()) {
            PartIds known = partIds.get(parts.path());
            if (known == null || known.stamp != parts.stamp()) {
                known = new PartIds(parts);
                partIds.put(parts.path(), known);
            }
            known.addTo(numbers, parts);
        }
        entries.put(test, new Entry(settings, environment, IdSet.of(numbers)));
        changed = true;
    }

    private int id(Input input, long stamp) {
        Integer id = ids.get(input);
        if (id == null) {
            id = indexed++;
            ids.put(input, id);
            slots.add(new Slot(input, stamp));
        }
        slots.get(id).stamp = stamp;
        return id;
    }

    /** Throws, with the reason as its message, unless the file is whole and of this origin. */
    static InputRecord read(Path file, long origin) throws IOException {
        var record = new InputRecord(origin);
        long size = Files.size(file);
        try (var checked =
                new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16), new CRC32())) {
            // The whole file is checked first, so that no damaged number is ever used.
            checked.skipNBytes(Math.max(0, size - Long.BYTES));
            long sum = checked.getChecksum().getValue();
            if (size < MAGIC.length() + Long.BYTES || new DataInputStream(checked).readLong() != sum) {
                throw new IOException("it is damaged");
            }
        }
        try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
            if (!Utf8.decode(in.readNBytes(MAGIC.length())).equals(MAGIC) || in.readLong() != origin) {
                throw new IOException("it is from another version of runline, or another machine or user");
            }
            record.readBody(in);
        } catch (EOFException | IllegalArgumentException | NoSuchElementException e) {
            throw new IOException("it is damaged", e);
        }
        return record;
    }

    private void readBody(DataInputStream in) throws IOException {
        var kinds = new HashMap<Character, Input.Kind>();
        for (Input.Kind kind : Input.Kind.values()) {
            kinds.put(kind.code, kind);
        }
        String path = "";
        for (int count = in.readInt(); count > 0; count--) {
            Input.Kind kind =
                    Optional.ofNullable(kinds.get((char) in.readByte())).orElseThrow();
            byte[] otherPath = bytes(in);
            path = otherPath.length == 0 ? path : Utf8.decode(otherPath);
            slots.add(new Slot(new Input(kind, path, Utf8.decode(bytes(in)), in.readLong()), in.readLong()));
        }
        for (int count = in.readInt(); count > 0; count--) {
            entries.put(Utf8.decode(bytes(in)), new Entry(in.readLong(), in.readLong(), new IdSet(bytes(in))));
        }
    }

    private static byte[] bytes(DataInputStream in) throws IOException {
        return in.readNBytes(in.readInt());
    }

    /** If anything has changed. */
    synchronized void write(Path file) throws IOException {
        if (!changed) {
            return;
        }
        dropUnusedInputs();
        try (var atomic = new AtomicFile(file)) {
            var checked = new CheckedOutputStream(atomic.stream(), new CRC32());
            var out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
            out.write(Utf8.encode(MAGIC));
            out.writeLong(origin);
            writeBody(out);
            out.flush();
            out.writeLong(checked.getChecksum().getValue());
            out.flush();
            atomic.commit();
        }
        changed = false;
    }

    private void writeBody(DataOutputStream out) throws IOException {
        out.writeInt(slots.size());
        String path = "";
        for (Slot slot : slots) {
            out.writeByte(slot.input.kind().code);
            write(out, Utf8.encode(slot.input.path().equals(path) ? "" : slot.input.path()));
            path = slot.input.path();
            write(out, Utf8.encode(slot.input.part()));
            out.writeLong(slot.input.value());
            out.writeLong(slot.stamp);
        }
        out.writeInt(entries.size());
        for (var entry : entries.entrySet()) {
            write(out, Utf8.encode(entry.getKey()));
            out.writeLong(entry.getValue().settings());
            out.writeLong(entry.getValue().environment());
            write(out, entry.getValue().inputs().bytes());
        }
    }

    private static void write(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** The numbers of the inputs that some test has. */
    synchronized BitSet used() {
        var used = new BitSet();
        entries.values().forEach(entry -> entry.inputs().addTo(used));
        return used;
    }

    /** Only once there are many, since every test's numbers change. */
    private void dropUnusedInputs() {
        BitSet used = used();
        if (slots.size() - used.cardinality() <= slots.size() / 8) {
            return;
        }
        int[] renumbered = new int[slots.size()];
        var kept = new ArrayList<Slot>();
        used.stream().forEach(id -> {
            renumbered[id] = kept.size();
            kept.add(slots.get(id));
        });
        var numbers = new BitSet();
        entries.replaceAll((test, entry) -> {
            numbers.clear();
            entry.inputs().allRuns((start, end) -> {
                numbers.set(renumbered[start], renumbered[start] + end - start);
                return true;
            });
            return new Entry(entry.settings(), entry.environment(), IdSet.of(numbers));
        });
        slots.clear();
        slots.addAll(kept);
        ids.clear();
        partIds.clear();
        indexed = 0;
    }
}
