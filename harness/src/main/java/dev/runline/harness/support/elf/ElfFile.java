package dev.runline.harness.support.elf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The headers of an executable for any processor, so that a cross compiler's can be read too. In a file that is cut short
 * or malformed, nothing is found.
 */
public final class ElfFile {
    private static final int MAGIC = 0x7F454C46;
    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final int PT_INTERP = 3;
    private static final int DT_STRTAB = 5;
    private static final int DT_STRSZ = 10;

    private record Segment(long offset, long address, long size) {}

    private final ByteBuffer bytes;

    /** The bytes in an address. */
    private final int width;

    private ElfFile(ByteBuffer bytes) {
        this.bytes = bytes.order(bytes.get(5) == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        this.width = bytes.get(4) == 2 ? 8 : 4;
    }

    /** Empty for any other kind of file. */
    public static Optional<ElfFile> read(Path file) throws IOException {
        try (var channel = FileChannel.open(file)) {
            ByteBuffer bytes =
                    channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE));
            return bytes.limit() >= 52 && bytes.getInt(0) == MAGIC ? Optional.of(new ElfFile(bytes)) : Optional.empty();
        }
    }

    public boolean runsWhere(ElfFile other) {
        return width == other.width && bytes.getShort(18) == other.bytes.getShort(18);
    }

    public OptionalLong sectionSize(String name) {
        try {
            int table = Math.toIntExact(address(24 + 2 * width));
            int entrySize = bytes.getChar(34 + 3 * width);
            long names = address(table + bytes.getChar(38 + 3 * width) * entrySize + 8 + 2 * width);
            for (int i = 0; i < bytes.getChar(36 + 3 * width); i++) {
                int entry = table + i * entrySize;
                if (text(names + bytes.getInt(entry), name.length() + 1L).equals(name + "\0")) {
                    return OptionalLong.of(address(entry + 8 + 3 * width));
                }
            }
            return OptionalLong.empty();
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return OptionalLong.empty();
        }
    }

    /** The names of the symbols and libraries that the loader deals with, each ended by NUL; none for a static program. */
    public String dynamicNames() {
        try {
            List<Segment> dynamic = segments(PT_INTERP).isEmpty() ? List.of() : segments(PT_DYNAMIC);
            var tags = new HashMap<Long, Long>();
            for (Segment segment : dynamic) {
                for (int at = Math.toIntExact(segment.offset()); address(at) != 0; at += 2 * width) {
                    tags.put(address(at), address(at + width));
                }
            }
            long table = tags.getOrDefault((long) DT_STRTAB, -1L);
            for (Segment load : segments(PT_LOAD)) {
                if (table >= load.address() && table < load.address() + load.size()) {
                    return text(table - load.address() + load.offset(), tags.getOrDefault((long) DT_STRSZ, 0L));
                }
            }
            return "";
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return "";
        }
    }

    private List<Segment> segments(int type) {
        var found = new ArrayList<Segment>();
        for (int i = 0; i < bytes.getChar(32 + 3 * width); i++) {
            int at = Math.toIntExact(address(24 + width) + (long) i * bytes.getChar(30 + 3 * width));
            if (bytes.getInt(at) == type) {
                found.add(new Segment(address(at + width), address(at + 2 * width), address(at + 4 * width)));
            }
        }
        return found;
    }

    private String text(long offset, long length) {
        ByteBuffer slice = bytes.slice(Math.toIntExact(offset), Math.toIntExact(length));
        byte[] text = new byte[slice.remaining()];
        slice.get(text);
        return new String(text, ISO_8859_1);
    }

    private long address(int at) {
        return width == 8 ? bytes.getLong(at) : Integer.toUnsignedLong(bytes.getInt(at));
    }
}
