package dev.runline.harness.triage.reduce.ir;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A type, laid out as on 64-bit Linux.
 *
 * @param bits of a scalar
 * @param members the fields of a structure, or the one element type of an array or vector
 * @param count of fields or elements
 * @param size the distance between two in an array
 */
public record IrType(Kind kind, String text, int bits, List<IrType> members, int count, long size, int alignment) {
    public enum Kind {
        VOID,
        INTEGER,
        FLOATING,
        POINTER,
        VECTOR,
        ARRAY,
        STRUCTURE,
        PACKED
    }

    public static final IrType VOID = new IrType(Kind.VOID, "void", 0, List.of(), 0, 0, 1);
    public static final IrType POINTER = scalar(Kind.POINTER, "ptr", 64);

    public static IrType integer(int bits) {
        return scalar(Kind.INTEGER, "i" + bits, bits);
    }

    static IrType scalar(Kind kind, String text, int bits) {
        int alignment = Math.min(16, powerOfTwo((bits + 7) / 8));
        return new IrType(kind, text, bits, List.of(), 0, roundUp((bits + 7) / 8, alignment), alignment);
    }

    static IrType vector(int count, IrType lane) {
        int size = powerOfTwo((count * lane.bits + 7) / 8);
        return new IrType(Kind.VECTOR, "<" + count + " x " + lane.text + ">", 0, List.of(lane), count, size, size);
    }

    static IrType array(int count, IrType element) {
        String text = "[" + count + " x " + element.text + "]";
        return new IrType(Kind.ARRAY, text, 0, List.of(element), count, count * element.size, element.alignment);
    }

    static IrType structure(List<IrType> fields, boolean packed) {
        int alignment =
                packed ? 1 : fields.stream().mapToInt(IrType::alignment).max().orElse(1);
        long end = 0;
        for (IrType field : fields) {
            end = roundUp(end, packed ? 1 : field.alignment) + field.size;
        }
        String text = fields.stream()
                .map(IrType::text)
                .collect(Collectors.joining(", ", packed ? "<{ " : "{ ", packed ? " }>" : " }"));
        Kind kind = packed ? Kind.PACKED : Kind.STRUCTURE;
        return new IrType(kind, text, 0, fields, fields.size(), roundUp(end, alignment), alignment);
    }

    IrType named(String name) {
        return new IrType(kind, name, bits, members, count, size, alignment);
    }

    public boolean isScalar() {
        return bits > 0;
    }

    public IrType member(int index) {
        return members.get(kind == Kind.VECTOR || kind == Kind.ARRAY ? 0 : index);
    }

    /** Itself, unless it is a vector. */
    public IrType lane() {
        return kind == Kind.VECTOR ? members.get(0) : this;
    }

    public long offset(long index) {
        if (kind == Kind.VECTOR || kind == Kind.ARRAY) {
            return index * members.get(0).size;
        }
        long end = 0;
        for (int i = 0; i <= index; i++) {
            end = roundUp(end, kind == Kind.PACKED ? 1 : members.get(i).alignment)
                    + (i < index ? members.get(i).size : 0);
        }
        return end;
    }

    public String zero() {
        return switch (kind) {
            case INTEGER -> bits == 1 ? "false" : "0";
            case POINTER -> "null";
            default -> text.equals("float") || text.equals("double") ? "0.0" : "zeroinitializer";
        };
    }

    private static int powerOfTwo(int atLeast) {
        return atLeast <= 1 ? 1 : Integer.highestOneBit(atLeast - 1) * 2;
    }

    private static long roundUp(long value, int step) {
        return (value + step - 1) / step * step;
    }
}
