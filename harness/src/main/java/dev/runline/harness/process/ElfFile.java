package dev.runline.harness.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides from an executable's headers whether the fork server can stop it before main. That must be known beforehand:
 * a tool that ignored the preloaded library would simply run.
 */
final class ElfFile {
    private static final int MAGIC = 0x464C457F;
    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final int PT_INTERP = 3;
    private static final int DT_STRTAB = 5;
    private static final int DT_STRSZ = 10;
    private static final int SET_ID_BITS = 06000;

    /** Sanitizers keep state that a fork does not renew. Rust's and Go's run times read the arguments before main. */
    private static final List<String> UNFIT_NAMES =
            List.of("san_init", "__sanitizer_", "__ubsan_", "san.so", "libclang_rt.", "libstd-", "_cgo_");

    private ElfFile() {}

    /** True for a dynamically linked glibc program, of the library's own architecture, that gains no privileges. */
    static boolean canBeForked(Path executable, Path library) {
        try {
            if (((int) Files.getAttribute(executable, "unix:mode") & SET_ID_BITS) != 0) {
                return false;
            }
            ByteBuffer file = map(executable);
            if (file.getInt(0) != MAGIC
                    || file.get(4) != 2
                    || file.getShort(18) != map(library).getShort(18)) {
                return false;
            }
            String names = dynamicNames(file);
            if (!names.contains("__libc_start_main\0") || !names.contains("libc.so.6\0")) {
                return false;
            }
            for (String name : UNFIT_NAMES) {
                if (names.contains(name)) {
                    return false;
                }
            }
            return !isRust(names);
        } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException | ArithmeticException malformed) {
            return false;
        }
    }

    /** Its library is linked in, but always imports this pair, which C and C++ tools have no use for. */
    private static boolean isRust(String names) {
        return names.contains("_Unwind_GetLanguageSpecificData\0") && names.contains("pthread_getattr_np\0");
    }

    private static ByteBuffer map(Path file) throws IOException {
        try (var channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE))
                    .order(ByteOrder.LITTLE_ENDIAN);
        }
    }

    /** The names of the symbols and libraries that the loader deals with; none for a static program. */
    private static String dynamicNames(ByteBuffer file) {
        List<Segment> dynamic = segments(file, PT_DYNAMIC);
        if (segments(file, PT_INTERP).isEmpty() || dynamic.isEmpty()) {
            return "";
        }
        long address = 0;
        long size = 0;
        for (int at = Math.toIntExact(dynamic.get(0).offset()); file.getLong(at) != 0; at += 16) {
            if (file.getLong(at) == DT_STRTAB) {
                address = file.getLong(at + 8);
            } else if (file.getLong(at) == DT_STRSZ) {
                size = file.getLong(at + 8);
            }
        }
        for (Segment load : segments(file, PT_LOAD)) {
            if (address >= load.address() && address < load.address() + load.size()) {
                ByteBuffer table =
                        file.slice(Math.toIntExact(address - load.address() + load.offset()), Math.toIntExact(size));
                byte[] names = new byte[table.remaining()];
                table.get(names);
                return new String(names, ISO_8859_1);
            }
        }
        return "";
    }

    private record Segment(long offset, long address, long size) {}

    private static List<Segment> segments(ByteBuffer file, int type) {
        var found = new ArrayList<Segment>();
        for (int i = 0; i < file.getChar(56); i++) {
            int at = Math.toIntExact(file.getLong(32) + (long) i * file.getChar(54));
            if (file.getInt(at) == type) {
                found.add(new Segment(file.getLong(at + 8), file.getLong(at + 16), file.getLong(at + 32)));
            }
        }
        return found;
    }
}
