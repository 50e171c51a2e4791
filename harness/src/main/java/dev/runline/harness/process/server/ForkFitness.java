package dev.runline.harness.process.server;

import dev.runline.harness.support.elf.ElfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Decides from an executable's headers whether the fork server can stop it before main. That must be known beforehand:
 * a tool that ignored the preloaded library would simply run.
 */
final class ForkFitness {

    private static final int SET_ID_BITS = 06000;

    /** Sanitizers keep state that a fork does not renew. Rust's and Go's run times read the arguments before main. */
    private static final List<String> UNFIT_NAMES =
            List.of("san_init", "__sanitizer_", "__ubsan_", "san.so", "libclang_rt.", "libstd-", "_cgo_");

    private ForkFitness() {}

    /** True for a dynamically linked glibc program, of the library's own architecture, that gains no privileges. */
    static boolean canBeForked(Path executable, Path library) {
        try {
            if (((int) Files.getAttribute(executable, "unix:mode") & SET_ID_BITS) != 0) {
                return false;
            }
            Optional<ElfFile> file = ElfFile.read(executable);
            String names = file.isPresent()
                            && file.get().runsWhere(ElfFile.read(library).orElseThrow())
                    ? file.get().dynamicNames()
                    : "";
            if (!names.contains("__libc_start_main\0") || !names.contains("libc.so.6\0")) {
                return false;
            }
            for (String name : UNFIT_NAMES) {
                if (names.contains(name)) {
                    return false;
                }
            }
            return !isRust(names);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Its library is linked in, but always imports this pair, which C and C++ tools have no use for. */
    private static boolean isRust(String names) {
        return names.contains("_Unwind_GetLanguageSpecificData\0") && names.contains("pthread_getattr_np\0");
    }
}
