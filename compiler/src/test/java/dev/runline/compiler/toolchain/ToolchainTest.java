package dev.runline.compiler.toolchain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.compiler.toolchain.Processes.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolchainTest {
    private final Toolchain toolchain = Processes.TOOLCHAIN;

    @TempDir
    Path folder;

    /** Does what the runner does, in the cache that its argument names. */
    static final class Runner {
        public static void main(String[] arguments) {
            try {
                System.out.print(new Toolchain(Path.of(arguments[0])).bin());
            } catch (ToolchainException e) {
                System.err.print(e.getMessage());
                System.exit(2);
            }
        }
    }

    @Test
    void binHoldsExactlyTheNamedExecutablesAndEachStarts() throws IOException {
        assertThat(names(toolchain.bin())).containsExactlyInAnyOrderElementsOf(toolchain.executables());
        for (String name : toolchain.executables()) {
            assertThat(Processes.bundled(folder, "", name, "--version").status())
                    .as(name)
                    .isLessThan(126);
        }
    }

    @Test
    void factsAgreeWithTheExecutables() {
        String version = Processes.bundled(folder, "", "llc", "--version").out();
        assertThat(version)
                .contains("LLVM version " + toolchain.llvmVersion() + "\n")
                .contains("Default target: " + toolchain.defaultTriple() + "\n");
        List<String> registered = version.substring(version.indexOf("Registered Targets:"))
                .lines()
                .skip(1)
                .map(line -> line.strip().split(" ", -1)[0])
                .toList();
        Map<String, String> spellings = Map.of(
                "AMDGPU",
                "amdgcn",
                "LoongArch",
                "loongarch64",
                "PowerPC",
                "ppc64",
                "RISCV",
                "riscv64",
                "WebAssembly",
                "wasm32");
        assertThat(toolchain.targets())
                .contains("X86", "AArch64")
                .allMatch(name -> registered.contains(spellings.getOrDefault(name, name.toLowerCase(Locale.ROOT))));
    }

    @Test
    void clangFindsItsOwnHeaders() {
        String program = "#include <stddef.h>\n#include <stdarg.h>\nsize_t size = sizeof(char);\n";
        Outcome outcome =
                Processes.bundled(folder, program, "clang++", "-nostdlibinc", "-xc++", "-", "-S", "-emit-llvm", "-o-");
        assertThat(outcome.out()).as(outcome.err()).contains("@size = dso_local global i64 1");
    }

    @Test
    void runsThatStartTogetherShareOneCopy() throws IOException {
        Path cache = folder.resolve("a cache");
        List<Process> runs = List.of(start(cache), start(cache), start(cache));
        assertThat(runs).allMatch(run -> Processes.await(run) == 0);
        assertWhole(cache);
    }

    @Test
    void aRunKilledHalfWayIsClearedUpByTheNext() throws IOException, InterruptedException {
        Path cache = cacheOfAKilledRun();
        assertThat(cache.resolve(homeName())).doesNotExist();

        assertThat(Processes.await(start(cache))).isZero();
        assertWhole(cache);

        Files.delete(cache.resolve(homeName()).resolve("bin/clang"));
        assertThat(Processes.await(start(cache))).isZero();
        assertWhole(cache);

        Path header = cache.resolve(homeName()).resolve(Bundle.HEADERS + "stdarg.h");
        Files.delete(header);
        assertThat(Processes.await(start(cache))).isZero();
        assertThat(header).exists();
    }

    @Test
    void aCacheThatFillsUpGivesAMessageAndKeepsNothing() throws IOException {
        Path cache = folder.resolve("cache");
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", "ulimit -f 1000; LC_ALL=C exec \"$@\"", "sh"));
        command.addAll(Processes.java(Runner.class.getName(), cache.toString()));
        assertThat(Processes.run(folder, "", command).err())
                .startsWith(cache + ": cannot unpack the embedded toolchain: File too large; set RUNLINE_CACHE");
        assertThat(names(cache)).containsExactly(homeName() + ".lock");
    }

    @Test
    void aCacheThatCannotBeMadeGivesAMessage() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(new Toolchain(file)::bin)
                .isInstanceOf(ToolchainException.class)
                .hasMessageContainingAll(file + ": Not a directory", "RUNLINE_CACHE");
    }

    @Test
    void anUnsupportedPlatformIsNamed() {
        Outcome outcome = Processes.run(folder, "", Processes.java("-Dos.arch=sparc", Runner.class.getName(), "cache"));
        assertThat(outcome.err()).contains("not on Linux with sparc");
        assertThat(folder.resolve("cache")).doesNotExist();
    }

    @Test
    void onlyAColdCacheNeedsTheJars() {
        String classes = Path.of("target/classes").toAbsolutePath() + ":"
                + Path.of("target/test-classes").toAbsolutePath();
        String bin = toolchain.bin().toString();
        String main = Runner.class.getName();
        assertThat(Processes.run(folder, "", Processes.java("-cp", classes, main, Processes.CACHE.toString())))
                .isEqualTo(new Outcome(0, bin, ""));
        assertThat(Processes.run(folder, "", Processes.java("-cp", classes, main, "cold"))
                        .err())
                .startsWith("the embedded toolchain is not on the class path");
    }

    /** On a busy machine a run may finish before the kill reaches it. */
    private Path cacheOfAKilledRun() throws IOException, InterruptedException {
        for (int attempt = 0; attempt < 10; attempt++) {
            Path cache = folder.resolve("cache" + attempt);
            Path staging = cache.resolve(homeName() + ".partial");
            Process killed = start(cache);
            while (killed.isAlive() && !Files.exists(staging.resolve("lib"))) {
                Thread.sleep(2);
            }
            killed.destroyForcibly().waitFor();
            if (Files.exists(staging)) {
                return cache;
            }
        }
        throw new AssertionError("no run was seen to unpack into a staging folder");
    }

    private void assertWhole(Path cache) throws IOException {
        assertThat(names(cache)).containsExactlyInAnyOrder(homeName(), homeName() + ".lock");
        assertThat(Processes.runFrom(
                                cache.resolve(homeName()).resolve("bin"), folder, "", List.of("clang", "--version"))
                        .out())
                .contains("clang version " + toolchain.llvmVersion());
    }

    private String homeName() {
        return toolchain.bin().getParent().getFileName().toString();
    }

    private static Process start(Path cache) throws IOException {
        return new ProcessBuilder(Processes.java(Runner.class.getName(), cache.toString())).start();
    }

    private static List<String> names(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}
