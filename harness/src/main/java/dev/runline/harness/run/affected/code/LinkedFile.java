package dev.runline.harness.run.affected.code;

import dev.runline.harness.support.files.Hash64;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An x86-64 executable or library that was linked with {@code --emit-relocs}, laid out as it is loaded. */
final class LinkedFile {
    private static final int MAX_ADDRESS = 1 << 30;
    private static final int HEADER = 64;
    private static final int SEGMENT_ENTRY = 56;
    private static final int CHUNK = 1 << 20;

    final byte[] header;
    final byte[] segments;
    final List<Section> sections = new ArrayList<>();
    final Symbols symbols;
    final Symbols dynamicSymbols;

    /** By address. Zeroed sections at the end are left out. */
    final byte[] memory;

    private final RandomAccessFile file;
    private final Section.Role[] roles;

    /** A malformed file may also give an {@link IndexOutOfBoundsException} or an {@link ArithmeticException}. */
    LinkedFile(RandomAccessFile file) throws IOException {
        this.file = file;
        header = read(0, HEADER);
        if (Hash64.intAt(header, 0) != 0x464C457F || header[4] != 2 || shortAt(header, 18) != 62) {
            throw new UnfitFileException("it is not for x86-64");
        }
        segments = read(Hash64.longAt(header, 32), (long) shortAt(header, 56) * SEGMENT_ENTRY);
        readSections();
        roles = sections.stream().map(Section::role).toArray(Section.Role[]::new);
        symbols = symbols(Section.SYMTAB);
        dynamicSymbols = symbols(Section.DYNSYM);
        if (sections.stream().noneMatch(section -> isKept(section) && role(section.info()) == Section.Role.CODE)) {
            throw new UnfitFileException("it has no relocations for its code");
        }
        List<Section> filled = sections.stream()
                .filter(section -> section.isLoaded() && section.type() != Section.NOBITS)
                .toList();
        // With room for the longest instruction, so that a decoder may look ahead.
        memory = new byte[filled.stream().mapToInt(Section::end).max().orElse(0) + 32];
        for (Section section : filled) {
            read(section.offset(), memory, section.start(), section.end());
        }
    }

    private void readSections() throws IOException {
        byte[] table = read(Hash64.longAt(header, 40), (long) shortAt(header, 60) * HEADER);
        int namesEntry = shortAt(header, 62) * HEADER;
        var names = new Symbols(
                new byte[0], read(Hash64.longAt(table, namesEntry + 24), Hash64.longAt(table, namesEntry + 32)));
        for (int at = 0; at < table.length; at += HEADER) {
            long flags = Hash64.longAt(table, at + 8);
            long start = Hash64.longAt(table, at + 16);
            long size = Hash64.longAt(table, at + 32);
            if ((flags & 2) != 0 && (start < 0 || size < 0 || start > MAX_ADDRESS || size > MAX_ADDRESS - start)) {
                throw new UnfitFileException("it takes more than 1 GB of addresses");
            }
            sections.add(new Section(
                    names.text(Hash64.intAt(table, at)),
                    Hash64.intAt(table, at + 4),
                    flags,
                    (int) start,
                    (int) Math.min(start + size, Integer.MAX_VALUE),
                    Hash64.longAt(table, at + 24),
                    Hash64.intAt(table, at + 40),
                    Hash64.intAt(table, at + 44)));
        }
    }

    /** Also for the indexes that stand for no section. */
    Section.Role role(int section) {
        return section < roles.length ? roles[section] : Section.Role.NONE;
    }

    Optional<Section> section(String name) {
        return sections.stream().filter(section -> section.name().equals(name)).findFirst();
    }

    /** Those that the linker has applied to the section of this index. */
    Relocations relocationsOf(int index) throws IOException {
        List<Section> tables = sections.stream()
                .filter(section -> isKept(section) && section.info() == index)
                .toList();
        if (tables.size() > 1) {
            throw new UnfitFileException("it has several tables of relocations for one section");
        }
        return new Relocations(tables.isEmpty() ? new byte[0] : content(tables.get(0)));
    }

    private static boolean isKept(Section section) {
        return section.type() == Section.RELA && !section.isLoaded();
    }

    private Symbols symbols(int type) throws IOException {
        for (Section section : sections) {
            if (section.type() == type) {
                return new Symbols(content(section), content(sections.get(section.link())));
            }
        }
        return new Symbols(new byte[0], new byte[1]);
    }

    byte[] content(Section section) throws IOException {
        return read(section.offset(), (long) section.end() - section.start());
    }

    private byte[] read(long offset, long size) throws IOException {
        if (size < 0 || size > Math.min(file.length(), MAX_ADDRESS)) {
            throw new UnfitFileException("it is malformed");
        }
        byte[] bytes = new byte[(int) size];
        read(offset, bytes, 0, bytes.length);
        return bytes;
    }

    /** In pieces, since Java reads through a native buffer of the size that is asked for. */
    private void read(long offset, byte[] into, int from, int to) throws IOException {
        file.seek(offset);
        for (int at = from; at < to; at += CHUNK) {
            file.readFully(into, at, Math.min(CHUNK, to - at));
        }
    }

    static int shortAt(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
    }
}
