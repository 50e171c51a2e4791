package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Objects of bytes. An address has its object's number in the upper half, so a pointer keeps its object as an integer too. */
final class Memory {
    private static final long FIRST_NUMBER = 0x5A00_0000L;
    private static final long MIDDLE = 1L << 31;
    private static final long MAX_BYTES = 256 << 20;

    /** A variable, a function, a stack slot or a block of the heap. */
    static final class Allocation {
        /** Of a global, with its sigil; else empty. */
        final String name;

        final long address;
        final int alignment;
        final byte[] bytes;
        final boolean[] written;
        boolean constant;

        private Allocation(String name, long address, int size, int alignment, boolean checked) {
            this.name = name;
            this.address = address;
            this.alignment = alignment;
            this.bytes = new byte[size];
            this.written = new boolean[checked ? size : 0];
        }
    }

    /** Hears of each access before it happens. {@code type} is null for plain bytes. */
    interface Observer {
        void access(Allocation object, int offset, int size, @Nullable IrType type, boolean writes);
    }

    private final List<@Nullable Allocation> objects = new ArrayList<>();
    private final boolean checked;
    private long used;

    @Nullable
    Observer observer;

    /** Unless it is {@code checked}, what was never written is zero, and alignments do not count. */
    Memory(boolean checked) {
        this.checked = checked;
    }

    Allocation allocate(String name, long size, int alignment) {
        if (size < 0 || used + size > MAX_BYTES) {
            throw new UnknownIrException("more memory than " + (MAX_BYTES >> 20) + " MB");
        }
        used += size;
        var object =
                new Allocation(name, ((FIRST_NUMBER + objects.size()) << 32) + MIDDLE, (int) size, alignment, checked);
        objects.add(object);
        return object;
    }

    void free(Allocation object) {
        if (objects.set((int) ((object.address >>> 32) - FIRST_NUMBER), null) != null) {
            used -= object.bytes.length;
        }
    }

    /** The living object that the address was derived from. */
    @Nullable
    Allocation owner(long address) {
        long number = (address >>> 32) - FIRST_NUMBER;
        return number >= 0 && number < objects.size() ? objects.get((int) number) : null;
    }

    static boolean looksLikeAddress(long bits) {
        return bits >>> 56 == FIRST_NUMBER >>> 24;
    }

    static boolean areUnrelated(long a, long b) {
        return looksLikeAddress(a) && looksLikeAddress(b) && a >>> 32 != b >>> 32;
    }

    /** Whether it points into its object, or just past it. */
    boolean isInBounds(long address) {
        Allocation object = owner(address);
        return object != null && address >= object.address && address - object.address <= object.bytes.length;
    }

    private Allocation reach(long address, long size, int alignment, @Nullable IrType type, boolean writes) {
        Allocation object = owner(address);
        if (object == null) {
            throw new UndefinedBehaviour("uses a pointer that is null, wild or dangling");
        } else if (size < 0 || address < object.address || size > object.bytes.length - (address - object.address)) {
            throw new UndefinedBehaviour((writes ? "writes" : "reads") + " outside an object");
        } else if (writes && object.constant) {
            throw new UndefinedBehaviour("writes to a constant");
        } else if (checked && (address % alignment != 0 || alignment > object.alignment)) {
            throw new UndefinedBehaviour("uses a pointer that is not aligned as it says");
        } else if (observer != null) {
            observer.access(object, (int) (address - object.address), (int) size, type, writes);
        }
        return object;
    }

    Object load(long address, IrType type, int alignment) {
        Allocation object = reach(address, storedSize(type), alignment, type, false);
        return read(object, (int) (address - object.address), type);
    }

    void store(long address, IrType type, int alignment, Object value) {
        Allocation object = reach(address, storedSize(type), alignment, type, true);
        write(object, (int) (address - object.address), type, value);
    }

    void copy(long to, long from, long size) {
        if (size != 0) {
            Allocation source = reach(from, size, 1, null, false);
            Allocation target = reach(to, size, 1, null, true);
            int start = (int) (from - source.address);
            System.arraycopy(source.bytes, start, target.bytes, (int) (to - target.address), (int) size);
            if (checked) {
                System.arraycopy(source.written, start, target.written, (int) (to - target.address), (int) size);
            }
        }
    }

    void fill(long address, long value, long size) {
        if (size != 0) {
            Allocation object = reach(address, size, 1, null, true);
            int start = (int) (address - object.address);
            Arrays.fill(object.bytes, start, start + (int) size, (byte) value);
            mark(object, start, (int) size, true);
        }
    }

    private static long storedSize(IrType type) {
        return type.isScalar()
                ? (type.bits() + 7) / 8
                : type.kind() == IrType.Kind.VECTOR ? type.offset(type.count()) : type.size();
    }

    Object read(Allocation object, int offset, IrType type) {
        if (!type.isScalar()) {
            refusePackedLanes(type);
            return Values.members(type.count(), i -> read(object, offset + (int) type.offset(i), type.member(i)));
        }
        long small = 0;
        BigInteger wide = BigInteger.ZERO;
        for (int at = offset + (type.bits() + 7) / 8 - 1; at >= offset; at--) {
            if (checked && !object.written[at]) {
                return Values.POISON;
            }
            small = small << 8 | (object.bytes[at] & 0xFF);
            wide = type.bits() > 64 ? wide.shiftLeft(8).or(BigInteger.valueOf(small & 0xFF)) : wide;
        }
        return type.bits() > 64 ? Values.of(wide, type.bits()) : (Object) Values.cut(small, type.bits());
    }

    void write(Allocation object, int offset, IrType type, Object value) {
        if (value instanceof Object[] members) {
            refusePackedLanes(type);
            for (int i = 0; i < members.length; i++) {
                write(object, offset + (int) type.offset(i), type.member(i), members[i]);
            }
            return;
        }
        int size = (int) storedSize(type);
        mark(object, offset, size, value != Values.POISON);
        for (int i = 0; i < size && value != Values.POISON; i++) {
            object.bytes[offset + i] = value instanceof Long small
                    ? (byte) (small >>> (8 * i))
                    : ((BigInteger) value).shiftRight(8 * i).byteValue();
        }
    }

    void mark(Allocation object, int offset, int size, boolean written) {
        if (checked) {
            Arrays.fill(object.written, offset, offset + size, written);
        }
    }

    private static void refusePackedLanes(IrType type) {
        if (type.kind() == IrType.Kind.VECTOR
                && type.lane().bits() != type.lane().size() * 8) {
            throw new UnknownIrException(type.text() + " in memory");
        }
    }

    /** An address as a constant in IR, where the object starts at that name. */
    static String constant(String name, long offset) {
        return offset == 0 ? name : "getelementptr (i8, ptr " + name + ", i64 " + offset + ")";
    }
}
