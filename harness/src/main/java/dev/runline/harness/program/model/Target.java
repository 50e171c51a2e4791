package dev.runline.harness.program.model;

import dev.runline.harness.process.Host;
import java.util.HashMap;
import java.util.List;
import java.util.Set;

/**
 * What a compiler builds for, in the words of llvm-test-suite, as its predefined macros tell.
 *
 * @param compiler CMake's name for its kind, such as {@code Clang} or {@code GNU}; empty if it is unknown
 */
public record Target(
        String arch, String processor, String endian, int pointerBytes, String compiler, Set<String> macros) {
    public static final Target HOST = new Target(
            Platform.arch(),
            Host.triple().replaceFirst("-.*", ""),
            Platform.endian(),
            System.getProperty("os.arch").matches(".*64.*|s390x") ? 8 : 4,
            "",
            Set.of());

    private record Sign(String macro, String arch, String processor) {}

    private static final List<Sign> SIGNS = List.of(
            new Sign("__x86_64__", "x86", "x86_64"),
            new Sign("__i386__", "x86", "i686"),
            new Sign("__aarch64__", "AArch64", "aarch64"),
            new Sign("__arm__", "ARM", "arm"),
            new Sign("__powerpc64__", "PowerPC", "ppc64"),
            new Sign("__powerpc__", "PowerPC", "ppc"),
            new Sign("__riscv", "riscv", "riscv"),
            new Sign("__s390__", "SystemZ", "s390x"),
            new Sign("__mips64", "Mips", "mips64"),
            new Sign("__mips__", "Mips", "mips"),
            new Sign("__loongarch__", "LoongArch", "loongarch64"),
            new Sign("__sparc__", "Sparc", "sparc"),
            new Sign("__alpha__", "Alpha", "alpha"),
            new Sign("__hexagon__", "Hexagon", "hexagon"),
            new Sign("__csky__", "CSKY", "csky"),
            new Sign("__xcore__", "XCore", "xcore"));

    /** From what {@code cc -dM -E} printed. A compiler that prints no macros is taken to build for this machine. */
    public static Target of(String definitions) {
        var macros = new HashMap<String, String>();
        definitions
                .lines()
                .map(line -> line.split(" ", 3))
                .filter(words -> words.length == 3 && words[0].equals("#define"))
                .forEach(words -> macros.put(words[1], words[2].strip()));
        String pointer = macros.getOrDefault("__SIZEOF_POINTER__", "");
        if (!pointer.matches("\\d{1,2}")) {
            return HOST;
        }
        int bytes = Integer.parseInt(pointer);
        boolean big = macros.getOrDefault("__BYTE_ORDER__", "").contains("BIG");
        Sign sign = SIGNS.stream()
                .filter(each -> macros.containsKey(each.macro()))
                .findFirst()
                .orElse(new Sign("", "unknown", "unknown"));
        String width = sign.arch().equals("riscv") ? Integer.toString(8 * bytes) : "";
        return new Target(
                sign.arch() + width,
                sign.processor() + width + (sign.processor().equals("ppc64") && !big ? "le" : ""),
                big ? "big" : "little",
                bytes,
                macros.containsKey("__clang__") ? "Clang" : macros.containsKey("__GNUC__") ? "GNU" : "",
                Set.copyOf(macros.keySet()));
    }

    public boolean isForeign() {
        return !arch.equals(HOST.arch);
    }

    public boolean isClang() {
        return compiler.equals("Clang");
    }
}
