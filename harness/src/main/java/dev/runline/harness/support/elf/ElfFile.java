package dev.runline.harness.support.elf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The headers of an executable for any processor, so that a cross compiler's can be read too. In a file that is cut short
 * or malformed, nothing is found.
 */
public final class ElfFile {
    private static final int MAGIC = 0x7F454C46;
    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final int PT_INTERP = 3;
    private static final int SHT_NOBITS = 8;
    private static final int SHF_ALLOC = 2;
    private static final int DT_NEEDED = 1;
    private static final int DT_RPATH = 15;
    private static final int DT_RUNPATH = 29;
    private static final int DT_STRTAB = 5;
    private static final int DT_STRSZ = 10;

    /** The sections that name or describe the code, and have no part in running it. */
    private static final String DESCRIPTIONS =
            "\\.(symtab|strtab|shstrtab|comment|z?debug_.*|gdb_index|stab.*|gnu_debug.*|note\\.gnu\\.build-id|note\\.go\\.buildid|GCC\\.command\\.line|gnu\\.build\\.attributes.*)";

    private static final Pattern OPENER = Pattern.compile("dlm?open|exec[lv]p?e?|posix_spawnp?|system|popen");

    private static final Pattern NAME = Pattern.compile("[\\w./+-]{2,255}");

    private record Segment(long offset, long address, long size) {}

    private record Section(String name, int type, long flags, long address, long offset, long size) {}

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
            return sections().stream()
                    .filter(section -> section.name().equals(name))
                    .mapToLong(Section::size)
                    .findFirst();
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return OptionalLong.empty();
        }
    }

    /** Feeds the digest with all but symbols, debugging information and build IDs; with every byte, if those cannot be told. */
    public void digestCode(MessageDigest digest) {
        List<ByteBuffer> parts;
        try {
            parts = segments(PT_LOAD).isEmpty() || sections().isEmpty() ? List.of(bytes.duplicate()) : code();
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            parts = List.of(bytes.duplicate());
        }
        parts.forEach(digest::update);
    }

    /** The shared libraries that the loader is asked for. */
    public List<String> neededLibraries() {
        return dynamicTexts(DT_NEEDED);
    }

    /** The folders that the file names for them, with {@code $ORIGIN} as written. */
    public List<String> libraryPath() {
        return Stream.of(DT_RPATH, DT_RUNPATH)
                .flatMap(tag -> dynamicTexts(tag).stream())
                .flatMap(path -> Stream.of(path.split(":", -1)))
                .toList();
    }

    /** The names of the symbols and libraries that the loader deals with, each ended by NUL; none for a static program. */
    public String dynamicNames() {
        try {
            return segments(PT_INTERP).isEmpty() ? "" : dynamicStrings();
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return "";
        }
    }

    /** The words among its constants, if it can open a library or start a command; one of them may name that. */
    public Set<String> namesItMayOpen() {
        try {
            return Stream.of(dynamicStrings().split("\0", -1)).noneMatch(OPENER.asMatchPredicate())
                    ? Set.of()
                    : sections().stream()
                            .filter(section -> section.name().equals(".rodata"))
                            .flatMap(section -> NAME.matcher(text(section.offset(), section.size()))
                                    .results())
                            .map(MatchResult::group)
                            .collect(Collectors.toCollection(TreeSet::new));
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return Set.of();
        }
    }

    private List<ByteBuffer> code() {
        // The header up to the entry point, then the program headers; the rest of it locates the sections.
        var parts = new ArrayList<>(List.of(
                slice(0, 24L + width),
                slice(address(24 + width), (long) bytes.getChar(30 + 3 * width) * bytes.getChar(32 + 3 * width))));
        long end = address(24 + 2 * width) + (long) bytes.getChar(34 + 3 * width) * bytes.getChar(36 + 3 * width);
        for (Section section : sections()) {
            if (section.type() == SHT_NOBITS) {
                continue;
            }
            end = Math.max(end, section.offset() + section.size());
            boolean isKeptRelocations = section.name().startsWith(".rel") && (section.flags() & SHF_ALLOC) == 0;
            if (section.size() > 0 && !section.name().matches(DESCRIPTIONS) && !isKeptRelocations) {
                parts.add(ByteBuffer.allocate(2 * Long.BYTES)
                        .putLong(section.address())
                        .putLong(section.size())
                        .flip());
                parts.add(slice(section.offset(), section.size()));
            }
        }
        // Some compilers append the program to a copy of their run-time system.
        parts.add(slice(end, bytes.limit() - end));
        return parts;
    }

    private List<Section> sections() {
        int table = Math.toIntExact(address(24 + 2 * width));
        int entrySize = bytes.getChar(34 + 3 * width);
        var sections = new ArrayList<Section>();
        for (int i = 0; i < bytes.getChar(36 + 3 * width); i++) {
            int names = table + bytes.getChar(38 + 3 * width) * entrySize;
            int entry = table + i * entrySize;
            int name = Math.toIntExact(address(names + 8 + 2 * width) + bytes.getInt(entry));
            int length = 0;
            while (bytes.get(name + length) != 0) {
                length++;
            }
            sections.add(new Section(
                    text(name, length),
                    bytes.getInt(entry + 4),
                    address(entry + 8),
                    address(entry + 8 + width),
                    address(entry + 8 + 2 * width),
                    address(entry + 8 + 3 * width)));
        }
        return sections;
    }

    private List<String> dynamicTexts(int tag) {
        try {
            String strings = dynamicStrings();
            return dynamicValues(tag).stream()
                    .map(Math::toIntExact)
                    .map(at -> Utf8.decode(
                            strings.substring(at, strings.indexOf(0, at)).getBytes(ISO_8859_1)))
                    .toList();
        } catch (IndexOutOfBoundsException | ArithmeticException malformed) {
            return List.of();
        }
    }

    private String dynamicStrings() {
        for (long table : dynamicValues(DT_STRTAB)) {
            for (Segment load : segments(PT_LOAD)) {
                if (table >= load.address() && table < load.address() + load.size()) {
                    return text(
                            table - load.address() + load.offset(),
                            dynamicValues(DT_STRSZ).get(0));
                }
            }
        }
        return "";
    }

    private List<Long> dynamicValues(int tag) {
        var values = new ArrayList<Long>();
        for (Segment segment : segments(PT_DYNAMIC)) {
            for (int at = Math.toIntExact(segment.offset()); address(at) != 0; at += 2 * width) {
                if (address(at) == tag) {
                    values.add(address(at + width));
                }
            }
        }
        return values;
    }

    private ByteBuffer slice(long offset, long length) {
        return bytes.slice(Math.toIntExact(offset), Math.toIntExact(length));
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
        ByteBuffer slice = slice(offset, length);
        byte[] text = new byte[slice.remaining()];
        slice.get(text);
        return new String(text, ISO_8859_1);
    }

    private long address(int at) {
        return width == 8 ? bytes.getLong(at) : Integer.toUnsignedLong(bytes.getInt(at));
    }
}
