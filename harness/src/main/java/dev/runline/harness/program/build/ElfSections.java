package dev.runline.harness.program.build;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalLong;

/** Reads the section table of an executable for any processor, so that a cross compiler's can be measured. */
public final class ElfSections {
    private static final byte[] MAGIC = {0x7F, 'E', 'L', 'F'};
    private static final ByteBuffer TEXT = ByteBuffer.wrap(".text\0".getBytes(ISO_8859_1));

    private ElfSections() {}

    private static boolean isElf(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /** The size of {@code .text}; empty for any other kind of file. */
    public static OptionalLong textSize(Path file) throws IOException {
        if (!isElf(file) || Files.size(file) > Integer.MAX_VALUE) {
            return OptionalLong.empty();
        }
        try (FileChannel channel = FileChannel.open(file)) {
            return textSize(channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()));
        } catch (IndexOutOfBoundsException truncated) {
            return OptionalLong.empty();
        }
    }

    private static OptionalLong textSize(ByteBuffer elf) {
        boolean wide = elf.get(4) == 2;
        elf.order(elf.get(5) == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int table = (int) address(elf, wide ? 0x28 : 0x20, wide);
        int counts = wide ? 0x3A : 0x2E;
        int entrySize = elf.getChar(counts);
        int names = (int) address(elf, table + elf.getChar(counts + 4) * entrySize + (wide ? 0x18 : 0x10), wide);
        for (int i = 0; i < elf.getChar(counts + 2); i++) {
            int entry = table + i * entrySize;
            if (elf.slice(names + elf.getInt(entry), TEXT.capacity()).equals(TEXT)) {
                return OptionalLong.of(address(elf, entry + (wide ? 0x20 : 0x14), wide));
            }
        }
        return OptionalLong.empty();
    }

    private static long address(ByteBuffer elf, int at, boolean wide) {
        return wide ? elf.getLong(at) : Integer.toUnsignedLong(elf.getInt(at));
    }
}
