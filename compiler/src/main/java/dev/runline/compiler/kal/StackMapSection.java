package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * LLVM puts the addresses of functions in its stack maps, but marks their section read-only, which linkers refuse in a
 * position-independent program. It has no option for that.
 */
final class StackMapSection {
    private static final byte[] NAME = ".llvm_stackmaps\0".getBytes(UTF_8);

    // Offsets in the header of a 64-bit ELF file, and in that of a section.
    private static final int SECTIONS = 40;
    private static final int SECTION_SIZE = 58;
    private static final int SECTION_COUNT = 60;
    private static final int NAMES_SECTION = 62;
    private static final int FLAGS = 8;
    private static final int CONTENT = 24;

    private static final int WRITABLE = 1;

    private StackMapSection() {}

    /** Changes the object file, if it has stack maps. */
    static void makeWritable(byte[] object) {
        ByteBuffer file = ByteBuffer.wrap(object).order(ByteOrder.LITTLE_ENDIAN);
        int first = (int) file.getLong(SECTIONS);
        int size = file.getChar(SECTION_SIZE);
        int names = (int) file.getLong(first + size * file.getChar(NAMES_SECTION) + CONTENT);
        for (int section = first; section < first + size * file.getChar(SECTION_COUNT); section += size) {
            int name = names + file.getInt(section);
            if (Arrays.equals(Arrays.copyOfRange(object, name, name + NAME.length), NAME)) {
                object[section + FLAGS] |= WRITABLE;
            }
        }
    }
}
