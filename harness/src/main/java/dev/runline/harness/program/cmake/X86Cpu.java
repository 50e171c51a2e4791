package dev.runline.harness.program.cmake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * llvm-test-suite's {@code X86CPU_ARCH}, for the two values that its files ask about. Each names one Intel model, not a
 * set of features: another processor with AVX-512 would get programs that the suite's own build leaves out.
 */
final class X86Cpu {
    private static final String UNKNOWN = "unknown";
    private static final List<String> SKYLAKE_FLAGS = List.of("avx512f", "avx512bw", "avx512dq", "avx512vl");

    private X86Cpu() {}

    static String ofHost() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        return Files.isReadable(info) ? of(Files.readString(info, ISO_8859_1)) : UNKNOWN;
    }

    static String of(String cpuinfo) {
        if (!field(cpuinfo, "vendor_id").equals("GenuineIntel")
                || !field(cpuinfo, "cpu family").equals("6")) {
            return UNKNOWN;
        }
        // A virtual machine can show the model and hide its instructions.
        List<String> flags = List.of(field(cpuinfo, "flags").split(" ", -1));
        return switch (field(cpuinfo, "model")) {
            case "85" -> flags.containsAll(SKYLAKE_FLAGS) ? "skylake-avx512" : UNKNOWN;
            case "87" -> flags.contains("avx512f") ? "knl" : UNKNOWN;
            default -> UNKNOWN;
        };
    }

    private static String field(String cpuinfo, String name) {
        return cpuinfo.lines()
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2 && parts[0].strip().equals(name))
                .map(parts -> parts[1].strip())
                .findFirst()
                .orElse("");
    }
}
